import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Files } from '../files/disk.ts';
import { restoreCommand } from './dependencies.ts';
import { listModules } from './list.ts';
import { MODULE_EXTENSION, splitName } from './names.ts';

const LONGEST_SHOWN = 80;
/** Endings of a file that was meant as the module, unlike the `card.scss` or `card.js` that may stand beside one. */
const MISTAKEN_ENDING = /^(?:\.md(?:\.md|\.txt)?|\.markdown|\.mdown|\.mkd|\.mdx|\.txt|\.pug|\.jade)?$/;

/** The error for a name that no root holds: where it was looked for, and the likeliest cause. */
export function missingModule(
  name: string,
  roots: readonly string[],
  files: Files,
  at?: Position,
  noun: 'module' | 'model' = 'module',
): VengeanceError {
  const parts = splitName(name);
  if (!parts) {
    const shown = name.length > LONGEST_SHOWN ? `${name.slice(0, LONGEST_SHOWN)}…` : name;
    const rule = 'A name has two parts of letters, digits, `_` and `-`: `shop.card` is the file `shop/card.md`.';
    const fix = [suggestName(name, roots, files), rule].filter(Boolean).join(' ');
    return new VengeanceError('MODULE_NOT_FOUND', { message: `\`${shown}\` is not the name of a ${noun}.`, fix, at });
  }

  const [namespace, base] = parts;
  const file = path.join(namespace, base + MODULE_EXTENSION);
  const places = roots.map((root) => `\n  ${path.join(root, file)}`).join('');
  const cause =
    restoreCommand(name, roots, files) ??
    misnamedFile(namespace, base, roots, files) ??
    suggestName(name, roots, files) ??
    absentRoots(roots, files);
  return new VengeanceError('MODULE_NOT_FOUND', {
    message: `There is no ${noun} \`${name}\`. ${places ? `Looked for:${places}` : 'There are no module roots.'}`,
    fix: cause ?? `Create \`${file}\` in a module root, or add the folder that holds it to the \`modules\` option.`,
    at,
  });
}

/** Explains a file that would be the module, but for its letter case, its ending or its folder. */
function misnamedFile(namespace: string, base: string, roots: readonly string[], files: Files): string | undefined {
  const stem = base.toLowerCase();
  const lookalikeIn = (folder: string): string | undefined =>
    files.list(folder).find(({ name, kind }) => {
      const lower = name.toLowerCase();
      return kind === 'file' && lower.startsWith(stem) && MISTAKEN_ENDING.test(lower.slice(stem.length));
    })?.name;

  for (const root of roots) {
    const wanted = path.join(root, namespace, base + MODULE_EXTENSION);
    const folders = files.list(root).filter(({ name }) => name.toLowerCase() === namespace.toLowerCase());
    for (const { name: folder } of folders) {
      const file = lookalikeIn(path.join(root, folder));
      if (file === undefined) continue;
      const found = path.join(root, folder, file);
      if (found === wanted) continue;
      const ending = file.slice(base.length);
      if (ending === MODULE_EXTENSION) {
        const name = `${folder}.${file.slice(0, base.length)}`;
        return `Did you mean \`${name}\`? ${found} differs in letter case. Use that name, or rename it to ${wanted}.`;
      }
      const move = /^\.(?:pug|jade)$/i.test(ending) ? 'Put its code in a fence under `## Template` in' : 'Rename it to';
      return `${found} is there, but the file name must end in exactly \`${MODULE_EXTENSION}\`. ${move} ${wanted}.`;
    }
    if (files.kind(path.join(root, base + MODULE_EXTENSION)) === 'file') {
      return `${path.join(root, base + MODULE_EXTENSION)} is there, but in no namespace folder. Move it to ${wanted}.`;
    }
    const folder = path.join(root, namespace, base);
    if (files.list(folder).some(({ name }) => name.endsWith(MODULE_EXTENSION))) {
      return `${folder} is a folder, but a name has only two parts. Move the file that you mean up, as in ${wanted}.`;
    }
  }
  return undefined;
}

function absentRoots(roots: readonly string[], files: Files): string | undefined {
  if (roots.length === 0 || roots.some((root) => files.kind(root) === 'folder')) return undefined;
  return `No module root exists. Create ${roots.join(' or ')}, or name your folder in the \`modules\` option.`;
}

function suggestName(name: string, roots: readonly string[], files: Files): string | undefined {
  const baseOf = (full: string): string => full.slice(full.indexOf('.') + 1).toLowerCase();
  const known = listModules(roots, files).filter((other) => other !== name && baseOf(other) !== 'readme');
  const base = baseOf(name);
  const elsewhere = known.filter((other) => baseOf(other) === base);
  if (elsewhere.length === 0) return didYouMean(name, known);
  const suggestion = didYouMean(name, elsewhere) ?? `Did you mean \`${elsewhere[0]}\`?`;
  return name.includes('.') ? `${suggestion} It is in another namespace.` : suggestion;
}
