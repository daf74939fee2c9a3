import type * as Esbuild from 'esbuild';
import type { Channel } from '../blocking-worker.ts';
import type { BuildOutcome, FromWorker, Question, ToWorker } from './protocol.ts';

/** Runs esbuild's asynchronous API in a worker, and passes each plugin call back to the thread that waits for it. */
export function serveBuilds(
  require: NodeJS.Require,
  esbuildPath: string,
  { send, listen, close }: Channel<ToWorker, FromWorker>,
): void {
  const REAP_DELAY = 200;
  const waiting = new Map<number, (result: never) => void>();
  let esbuild: typeof Esbuild | undefined;
  let asked = 0;

  function ask<Result>(question: Question): Promise<Result> {
    return new Promise((resolve) => {
      waiting.set(++asked, resolve);
      send({ ...question, id: asked });
    });
  }

  const relay: Esbuild.Plugin = {
    name: 'vengeance',
    setup(build) {
      build.onResolve({ filter: /^/ }, (args) => ask<Esbuild.OnResolveResult>({ type: 'resolve', args }));
      build.onLoad({ filter: /^/ }, (args) => ask<Esbuild.OnLoadResult>({ type: 'load', args }));
    },
  };

  async function run(options: Esbuild.BuildOptions, hooked: boolean): Promise<BuildOutcome> {
    esbuild ??= require(esbuildPath) as typeof Esbuild;
    try {
      const plugins = hooked ? [relay] : [];
      const { outputFiles, metafile, warnings } = await esbuild.build({ ...options, plugins, write: false });
      if (options.outdir) {
        const files = Object.fromEntries(outputFiles.map(({ path, text }) => [path.split(/[\\/]/).at(-1), text]));
        return { code: '', map: undefined, files, metafile, errors: [], warnings };
      }
      const code = outputFiles.find((file) => !file.path.endsWith('.map'))?.text ?? '';
      const map = outputFiles.find((file) => file.path.endsWith('.map'))?.text;
      return { code, map, metafile, errors: [], warnings };
    } catch (error) {
      const { errors, warnings } = error as Partial<Esbuild.BuildFailure>;
      if (!errors?.length) throw error;
      return { code: '', map: undefined, metafile: undefined, errors, warnings: warnings ?? [] };
    }
  }

  listen((message) => {
    if (message.type === 'build') {
      run(message.options, message.hooked)
        .then((outcome) => send({ type: 'done', outcome }))
        .catch((error) => send({ type: 'failed', reason: String(error?.message ?? error) }));
    } else if (message.type === 'answer') {
      waiting.get(message.id)?.(message.result as never);
      waiting.delete(message.id);
    } else {
      esbuild?.stop();
      // Only this thread can collect esbuild's exit status. Ending at once would leave a zombie process.
      setTimeout(close, REAP_DELAY);
    }
  });
}
