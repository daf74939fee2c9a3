import { ResultCache } from '../assets/result-cache.ts';
import type { StyleTimeouts } from '../assets/styles/timeouts.ts';
import type { ParseSettings } from '../compiler/parse/settings.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import { suggestFullName } from '../modules/full-name.ts';
import { moduleRoots } from '../modules/roots.ts';
import { cacheDirOf } from './assets/cache-dir.ts';
import type { Clock } from './cache/clock.ts';
import type { Inputs } from './cache/inputs.ts';
import { KeptWarnings } from './cache/kept-warnings.ts';
import { Memo } from './cache/memo.ts';
import type { Settings } from './options.ts';

/** What all parts of one site share. */
export class Context {
  readonly settings: Settings;
  readonly parse: ParseSettings;
  readonly warn: (message: string) => void;
  /** The module roots, in order. */
  readonly roots: Memo<readonly string[]>;
  readonly results: ResultCache;
  /** All sites of an engine share this, since one request may reach several. */
  readonly timeouts: StyleTimeouts;
  readonly #clock: Clock;

  constructor(
    settings: Settings,
    parse: ParseSettings,
    clock: Clock,
    warn: (message: string) => void,
    timeouts: StyleTimeouts,
  ) {
    this.timeouts = timeouts;
    this.settings = settings;
    this.parse = parse;
    this.warn = (message) => {
      clock.notes?.add(message);
      warn(message);
    };
    this.#clock = clock;
    this.results = new ResultCache(cacheDirOf(settings, parse.viewFolders));
    this.roots = this.lastGoodMemo((inputs) => moduleRoots(settings.modules, parse.viewFolders, inputs));
  }

  memo<T>(compute: (inputs: Inputs) => T): Memo<T> {
    return new Memo(this.#clock, (inputs) => {
      try {
        return compute(inputs);
      } catch (error) {
        if (!(error instanceof VengeanceError)) throw error;
        throw error.completed((name) => suggestFullName(name, inputs.use(this.roots), inputs));
      }
    });
  }

  /** Only in dev does it hear of what was compiled earlier. */
  keptWarnings(): KeptWarnings {
    return new KeptWarnings(this.#clock);
  }

  /** Outside dev, this memo keeps its last good value when a file breaks or vanishes. */
  lastGoodMemo<T>(compute: (inputs: Inputs) => T, { quiet = false } = {}): Memo<T> {
    const report = (error: VengeanceError): void => {
      if (!quiet) this.warn(`Keeping the last good version.\n${error.message}`);
    };
    return new Memo(this.#clock, compute, this.settings.dev ? undefined : report);
  }
}
