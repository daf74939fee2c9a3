import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { BuildOptions } from 'esbuild';
import { VengeanceError } from '../../diagnostics/error.ts';
import { packagePath } from '../../files/lazy.ts';
import type { FromWorker, Hooks, Outcome, ToWorker, WorkerSetup } from './protocol.ts';
import { serveBuilds } from './worker.ts';

const SILENCE_LIMIT = 60_000;

type Connection = Pick<WorkerSetup, 'port' | 'sent'>;

let connection: Connection | undefined;

/** A synchronous build with a plugin, which esbuild's own synchronous API refuses. Nothing is written to disk. */
export function build(options: BuildOptions, hooks?: Hooks, silenceLimit = SILENCE_LIMIT): Outcome {
  connection ??= connect();
  const { port, sent } = connection;
  const send = (message: ToWorker): void => port.postMessage(message);
  try {
    send({ type: 'build', options: { ...options, logLevel: 'silent' }, hooked: hooks !== undefined });
    for (;;) {
      const message = receive(port, sent, silenceLimit);
      if (message.type === 'done') return message.outcome;
      if (message.type === 'failed') throw failure(message.reason);
      const result = message.type === 'resolve' ? hooks?.resolve(message.args) : hooks?.load(message.args);
      send({ type: 'answer', id: message.id, result });
    }
  } catch (error) {
    // What is left of this build would be taken for part of the next one.
    stopEsbuild();
    throw error;
  }
}

/** Ends the worker and esbuild's process. The next build starts them again. */
export function stopEsbuild(): void {
  connection?.port.postMessage({ type: 'stop' } satisfies ToWorker);
  connection = undefined;
}

function connect(): Connection {
  const { port1, port2 } = new MessageChannel();
  const sent = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const setup: WorkerSetup = { esbuildPath: packagePath('esbuild'), port: port2, sent };
  const worker = new Worker(`(${serveBuilds})(require, require('node:worker_threads').workerData)`, {
    eval: true,
    workerData: setup,
    transferList: [port2],
    // The app's own flags, such as a loader or `--input-type`, are not for this thread.
    execArgv: [],
  });
  // With no listener, a crash of the worker would be a crash of the app.
  worker.on('error', () => {
    if (connection?.port === port1) connection = undefined;
  });
  worker.unref();
  return { port: port1, sent };
}

function receive(port: MessagePort, sent: Int32Array, limit: number): FromWorker {
  for (;;) {
    // Counted before looking, so that a message sent in between ends the wait at once.
    const count = Atomics.load(sent, 0);
    const received = receiveMessageOnPort(port);
    if (received) return received.message;
    if (Atomics.wait(sent, 0, count, limit) === 'timed-out') throw failure(`No answer came in ${limit / 1000} s.`);
  }
}

function failure(reason: string): VengeanceError {
  return new VengeanceError('BUNDLER_FAILED', {
    message: `esbuild did not run. ${reason}`,
    fix: 'Check that `npx esbuild --version` works on this machine. If it does not, run `npm ci` here.',
  });
}
