// Node never loads a module twice in one thread. So a config lives in a worker of its own, and an edit to the config,
// or to a file that it imports, gets a new worker. A config that failed is remembered in the same way, so that each
// of a site's modules does not try it again.

import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Files } from '../../files/disk.ts';
import { packagePath } from '../../files/lazy.ts';
import { BlockingWorker, SILENCE_LIMIT } from '../blocking-worker.ts';
import { build } from '../esbuild/build.ts';
import { shortHash } from '../hash.ts';
import { foldersUpFrom } from '../paths.ts';
import { OutOfTime } from '../styles/timeouts.ts';
import type { PostcssSettings } from '../types.ts';
import type { Job, JobResult, LoadedConfig, PostcssSetup } from './protocol.ts';
import { servePostcss } from './worker.ts';

/** The plugins of a config, ready to run. */
export interface Plugins {
  readonly hasTailwind: boolean;
  /** After a time-out it reads the config through `files`, since an edit there may mend it. */
  run(job: Job, milliseconds: number, files: Files): JobResult;
}

type Search = Pick<PostcssSetup, 'folders' | 'name'>;

interface Attempt {
  readonly worker: BlockingWorker<PostcssSetup, Job, LoadedConfig | JobResult>;
  readonly config: LoadedConfig;
  /** Set if loading ran out of time, which may pass with no edit: when it is to be tried again. */
  readonly retryAt: number | undefined;
  /** Describes the files that decide how the config loads. */
  stateOf(files: Files): string;
  /** Cleared when the worker is not to be used again. */
  state: string | undefined;
}

const MOST_WORKERS = 4;
const SCRIPT = /\.[cm]?[jt]s$/;
/** The names of configs, and of what changes when a plugin is installed. */
const DECIDES_CONFIG = /^(\.postcssrc|postcss\.config\.|package(-lock)?\.json$)/;

const attempts = new LRUCache<string, Attempt>({ max: MOST_WORKERS, dispose: ({ worker }) => worker.terminate() });

export function loadPlugins(settings: PostcssSettings, files: Files): Plugins {
  const search = searchFor(settings, files);
  const key = JSON.stringify([search, settings.dev]);
  let attempt = attempts.get(key);
  const hasCrashed = attempt?.worker.hasEnded && !('failure' in attempt.config);
  const isDue = performance.now() >= (attempt?.retryAt ?? Infinity);
  if (!attempt || hasCrashed || isDue || attempt.stateOf(files) !== attempt.state) {
    attempt = load(search, settings.dev, files);
    attempts.set(key, attempt);
  }

  const current = attempt;
  const { worker, config } = current;
  if (current.retryAt !== undefined) {
    const run: Plugins['run'] = (_job, _milliseconds, recorded) => {
      current.stateOf(recorded);
      throw new OutOfTime(false);
    };
    return { hasTailwind: false, run };
  }
  if ('failure' in config) {
    throw new VengeanceError('POSTCSS_CONFIG', {
      message: `The PostCSS config did not load. ${config.failure}`,
      fix: 'Check that `postcss.config.mjs`, or the file that the option `postcss` names, exports `{ plugins }`, and that each plugin is installed.',
    });
  }
  return {
    hasTailwind: config.hasTailwind,
    run(job, milliseconds, recorded) {
      try {
        worker.send(job);
        const result = worker.receive(milliseconds) as JobResult;
        // Tailwind remembers a missing file for some seconds, and would miss it again just after it is created.
        if ('error' in result && result.error.text.startsWith("Can't resolve")) current.state = undefined;
        return result;
      } catch (error) {
        // A late answer would be taken for that of the next job.
        attempts.delete(key);
        if (error instanceof OutOfTime) current.stateOf(recorded);
        throw error;
      }
    },
  };
}

/** Ends the workers. A config is loaded again when it is next needed. */
export function stopPostcss(): void {
  attempts.clear();
}

function searchFor({ config, folders }: PostcssSettings, files: Files): Search {
  if (config === true) return { folders, name: undefined };
  const kind = files.kind(config);
  if (kind === 'folder') return { folders: [config], name: undefined };
  if (kind === 'file') return { folders: [path.dirname(config)], name: path.basename(config) };
  throw new VengeanceError('POSTCSS_CONFIG', {
    message: `There is no PostCSS config ${config}.`,
    fix: 'Correct the option `postcss`. A relative path starts at the working directory.',
  });
}

function load(search: Search, dev: boolean, files: Files): Attempt {
  const setup = { ...search, postcssPath: packagePath('postcss'), loaderPath: packagePath('postcss-load-config') };
  const worker: Attempt['worker'] = new BlockingWorker(servePostcss, setup, {
    // Plugins choose their output by this, and a build must give the bytes that the running app does.
    env: { ...process.env, NODE_ENV: dev ? 'development' : 'production' },
    failure: (reason, isLate) => (isLate ? new OutOfTime(false) : new Error(reason)),
  });
  let config: LoadedConfig;
  let retryAt: number | undefined;
  try {
    config = worker.receive() as LoadedConfig;
  } catch (error) {
    config = { failure: (error as Error).message };
    if (error instanceof OutOfTime) retryAt = performance.now() + SILENCE_LIMIT;
  }
  if ('failure' in config) worker.terminate();

  // A failure does not say which file it came from, and creating any config may mend it.
  const entriesOf = (seen: Files): string[] => ('file' in config ? [config.file] : candidatesFor(search, seen));
  const imports = entriesOf(files).flatMap(importsOf);
  const stateOf = (seen: Files): string =>
    [...entriesOf(seen), ...imports].map((file) => `${file} ${shortHash(seen.read(file) ?? '')}`).join();
  return { worker, config, retryAt, stateOf, state: stateOf(files) };
}

function candidatesFor({ folders, name: chosen }: Search, files: Files): string[] {
  return [...new Set(folders.flatMap(foldersUpFrom))].flatMap((folder) =>
    files
      .list(folder)
      .filter(({ name }) => name === chosen || DECIDES_CONFIG.test(name))
      .map(({ name }) => path.join(folder, name)),
  );
}

/** The project's own files that a config imports, at any depth. */
export function importsOf(config: string): string[] {
  if (!SCRIPT.test(config)) return [];
  const folder = path.dirname(config);
  const { metafile, errors } = build({
    entryPoints: [config],
    absWorkingDir: folder,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    metafile: true,
  });
  const broken = errors.flatMap(({ location }) => location?.file ?? []);
  return [...Object.keys(metafile?.inputs ?? {}), ...broken].map((file) => path.resolve(folder, file));
}
