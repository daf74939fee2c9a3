import type { ShortName } from '../diagnostics/error.ts';
import { attempt } from '../diagnostics/outcome.ts';
import type { Files } from '../files/disk.ts';
import { findModule, listModules } from './find.ts';
import { readModule } from './read.ts';

const MOST_SUGGESTED = 3;

const lastPart = (name: string): string | undefined => name.toLowerCase().split(/[./]/).at(-1);

/** "Did you mean `m.ui.card`?" for the tag `m.card`, and the like for a model that is named as a type. */
export function suggestFullName({ name, kind }: ShortName, roots: readonly string[], files: Files): string | undefined {
  const matches = listModules(roots, files)
    .filter((full) => lastPart(full) === lastPart(name) && kindOf(full, roots, files) === kind)
    .slice(0, MOST_SUGGESTED)
    .map((full) => `\`${kind === 'module' ? 'm.' : ''}${full}\``);
  return matches.length > 0 ? `Did you mean ${matches.join(' or ')}?` : undefined;
}

function kindOf(name: string, roots: readonly string[], files: Files): ShortName['kind'] | undefined {
  const found = findModule(name, roots, files);
  // A README or a broken file is nothing to suggest, and its fault is not the one being reported.
  return found && attempt(() => (readModule(found.path, files).model ? 'model' : 'module')).value;
}
