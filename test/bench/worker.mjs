// A side that needs a process of its own: for its NODE_ENV, its heap, or to keep its time apart from its client's.
import { fork } from 'node:child_process';
import { once } from 'node:events';

/** Starts the module at `url`, and gives a way to call the functions that it has passed to `serve`. */
export function startWorker(url, env = {}) {
  const child = fork(url, { env: { ...process.env, ...env }, execArgv: ['--expose-gc'], serialization: 'advanced' });
  child.on('exit', (code) => code && process.exit(code));
  return {
    async call(name, ...args) {
      child.send([name, args]);
      const [{ result }] = await once(child, 'message');
      return result;
    },
    stop: () => child.disconnect(),
  };
}

export function serve(functions) {
  process.on('message', async ([name, args]) => process.send({ result: await functions[name](...args) }));
  process.on('disconnect', () => process.exit());
}
