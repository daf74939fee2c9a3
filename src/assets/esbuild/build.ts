import type { BuildOptions } from 'esbuild';
import { VengeanceError } from '../../diagnostics/error.ts';
import { packagePath } from '../../files/lazy.ts';
import { BlockingWorker } from '../blocking-worker.ts';
import type { BuildOutcome, FromWorker, Hooks, ToWorker } from './protocol.ts';
import { serveBuilds } from './worker.ts';

let running: BlockingWorker<string, ToWorker, FromWorker> | undefined;

/** A synchronous build with a plugin, which esbuild's own synchronous API refuses. Nothing is written to disk. */
export function build(options: BuildOptions, hooks?: Hooks, silenceLimit?: number): BuildOutcome {
  if (!running || running.hasEnded) running = new BlockingWorker(serveBuilds, packagePath('esbuild'), { failure });
  const worker = running;
  try {
    worker.send({ type: 'build', options: { ...options, logLevel: 'silent' }, hooked: hooks !== undefined });
    for (;;) {
      const message = worker.receive(silenceLimit);
      if (message.type === 'done') return message.outcome;
      if (message.type === 'failed') throw failure(message.reason);
      const result = message.type === 'resolve' ? hooks?.resolve(message.args) : hooks?.load(message.args);
      worker.send({ type: 'answer', id: message.id, result });
    }
  } catch (error) {
    // What is left of this build would be taken for part of the next one.
    stopEsbuild();
    throw error;
  }
}

/** Ends the worker and esbuild's process. The next build starts them again. */
export function stopEsbuild(): void {
  running?.send({ type: 'stop' });
  running = undefined;
}

function failure(reason: string): VengeanceError {
  return new VengeanceError('BUNDLER_FAILED', {
    message: `esbuild did not run. ${reason}`,
    fix: 'Check that `npx esbuild --version` works on this machine. If it does not, run `npm ci` here.',
  });
}
