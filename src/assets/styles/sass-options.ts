import path from 'node:path';
import type * as Sass from 'sass';
import type { AssetSettings } from '../types.ts';

const DEFAULT_TIMEOUT = 60_000;

interface SassSettings {
  /** The one package to compile with, if the user names one. */
  readonly implementation: string | undefined;
  /** In milliseconds. */
  readonly timeout: number;
  /** The options that are Sass's own. */
  readonly options: Sass.Options<'sync'>;
}

export function sassSettingsOf({ sass }: AssetSettings): SassSettings {
  const { implementation, timeout = DEFAULT_TIMEOUT, ...options } = sass as Partial<Omit<SassSettings, 'options'>>;
  return { implementation, timeout, options };
}

export function loadPathsOf(settings: AssetSettings): string[] {
  const { loadPaths = [] } = sassSettingsOf(settings).options;
  return [loadPaths].flat().map((folder) => path.resolve(folder));
}

export function silencedIn({ silenceDeprecations = [] }: Sass.Options<'sync'>): (keyof Sass.Deprecations)[] {
  return [silenceDeprecations].flat().map((it) => (typeof it === 'string' ? it : it.id));
}

/** Whether it is the app's own code, and not a `NodePackageImporter`. */
export function isCustomImporter(importer: object): boolean {
  return 'canonicalize' in importer || 'findFileUrl' in importer;
}
