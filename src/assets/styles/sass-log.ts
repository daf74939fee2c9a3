import { fileURLToPath } from 'node:url';
import type * as Sass from 'sass';
import { describe } from '../../diagnostics/error.ts';
import { isInside } from '../../files/paths.ts';
import { realPath } from '../../files/real-path.ts';
import { packageFolderOf } from '../paths.ts';
import { silencedIn } from './sass-options.ts';
import type { SassSources } from './sass-sources.ts';

/** How many deprecations of one kind are shown, as in Sass itself. */
const MOST_REPEATS = 5;

/**
 * What one compile said. It is held back, since only the compile whose result is used may speak.
 *
 * Deprecations are sifted here and not by Sass, whose `quietDeps` would also hush the partials in a module root, and
 * would miss a package that is named by a relative path.
 */
export class SassLog {
  /** Where Sass 1 divided with a slash. */
  readonly divisions: Sass.SourceSpan[] = [];
  /** What to add to the compile's options. */
  readonly options: Sass.Options<'sync'>;
  readonly #own: Sass.Options<'sync'>;
  readonly #sources: SassSources;
  readonly #calls: ((logger: Required<Sass.Logger>) => void)[] = [];
  readonly #repeats = new Map<string, number>();
  readonly #packageUrls = new Map<string, boolean>();
  #omitted = 0;

  constructor(own: Sass.Options<'sync'>, sources: SassSources) {
    this.#own = own;
    this.#sources = sources;
    this.options = {
      verbose: true,
      // Divisions must be heard of even where they are not shown.
      silenceDeprecations: silencedIn(own).filter((id) => id !== 'slash-div'),
      logger: {
        warn: (message, details) => {
          if (!details.deprecation || this.#admits(details)) this.#calls.push(({ warn }) => warn(message, details));
        },
        debug: (message, details) => this.#calls.push(({ debug }) => debug(message, details)),
      },
    };
  }

  /** Says it all to the app's logger, if it has one, and otherwise to `say`. */
  flush(say: (message: string) => void): void {
    const sources = this.#sources;
    const own = this.#own.logger;
    const logger: Required<Sass.Logger> = {
      warn(message, details) {
        if (own?.warn) return own.warn(message, details);
        const { at, chain } = sources.trace(details.stack);
        say(describe({ message, at: sources.positionOf(details.span) ?? at ?? sources.fence.start, chain }));
      },
      debug(message, details) {
        if (own?.debug) return own.debug(message, details);
        say(describe({ message: `@debug: ${message}`, at: sources.positionOf(details.span) }));
      },
    };
    for (const call of this.#calls) call(logger);
    if (this.#omitted === 0) return;
    const message = `${this.#omitted} repetitive deprecation warnings omitted. \`sass: { verbose: true }\` shows all.`;
    logger.warn(message, { deprecation: false });
  }

  #admits({ deprecationType, span }: { deprecationType?: Sass.Deprecation; span?: Sass.SourceSpan }): boolean {
    const { quietDeps, verbose } = this.#own;
    const id = deprecationType?.id ?? '';
    if (id === 'slash-div') {
      if (span) this.divisions.push(span);
      if (silencedIn(this.#own).includes(id)) return false;
    }
    if (quietDeps !== false && span?.url && this.#isInPackage(span.url.href)) return false;

    const repeats = (this.#repeats.get(id) ?? 0) + 1;
    this.#repeats.set(id, repeats);
    if (verbose || repeats <= MOST_REPEATS) return true;
    this.#omitted++;
    return false;
  }

  #isInPackage(url: string): boolean {
    const known =
      this.#packageUrls.get(url) ?? (url.startsWith('file:') && isInPackage(fileURLToPath(url), this.#sources));
    this.#packageUrls.set(url, known);
    return known;
  }
}

/** A linked package's real path has no `node_modules` in it. */
export function isInPackage(filename: string, { packages }: SassSources): boolean {
  return (
    packageFolderOf(filename) !== undefined || [...packages].some((folder) => isInside(realPath(folder), filename))
  );
}
