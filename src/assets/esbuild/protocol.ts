import type {
  BuildOptions,
  Message,
  Metafile,
  OnLoadArgs,
  OnLoadResult,
  OnResolveArgs,
  OnResolveResult,
} from 'esbuild';

/** An esbuild plugin that runs on the calling thread. `undefined` leaves the question to esbuild. */
export interface Hooks {
  resolve(args: OnResolveArgs): OnResolveResult | undefined;
  load(args: OnLoadArgs): OnLoadResult | undefined;
}

export interface BuildOutcome {
  readonly code: string;
  readonly map: string | undefined;
  /** Set for a build with an `outdir`: the text of each file that it made, maps too, by the file's name. */
  readonly files?: Readonly<Record<string, string>>;
  readonly metafile: Metafile | undefined;
  readonly errors: readonly Message[];
  readonly warnings: readonly Message[];
}

export type ToWorker =
  | { type: 'build'; options: BuildOptions; hooked: boolean }
  | { type: 'answer'; id: number; result: OnResolveResult | OnLoadResult | undefined }
  | { type: 'stop' };

export type Question = { type: 'resolve'; args: OnResolveArgs } | { type: 'load'; args: OnLoadArgs };

export type FromWorker =
  (Question & { id: number }) | { type: 'done'; outcome: BuildOutcome } | { type: 'failed'; reason: string };
