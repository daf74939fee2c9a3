import fs from 'node:fs';
import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { disk } from '../files/disk.ts';
import { findModule } from './find.ts';
import { MODULE_EXTENSION, splitName } from './names.ts';

/** Writes a new file into the root `home`, and gives its path. The name must be free in all of `roots`. */
export function createModule(name: string, text: string, home: string, roots: readonly string[]): string {
  const parts = splitName(name);
  if (!parts) throw badName(name);
  const file = path.join(home, parts[0], parts[1] + MODULE_EXTENSION);

  const existing = findModule(name, roots, disk)?.path;
  if (existing && existing !== file)
    throw taken(`\`${name}\` is ${existing}, and one of the two would hide the other.`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.writeFileSync(file, text, { flag: 'wx' });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'EEXIST' ? taken(`${file} exists already.`) : error;
  }
  return file;
}

function taken(message: string): VengeanceError {
  return new VengeanceError('NAME_TAKEN', { message, fix: 'Edit that file, or choose another name.' });
}

export function badName(name: string): VengeanceError {
  // People often type the tag or the path in place of the name: `m.shop.card`, `modules/shop/card.md`.
  const meant = name
    .replace(/\.md$/, '')
    .replace(/^m\.|^modules[/\\]/, '')
    .replace(/[/\\]/, '.');
  const near = [meant, `ui.${meant}`].find(splitName);
  const rule = 'A name has two parts of ASCII letters, digits, `_` and `-`: `shop.card` is the file `shop/card.md`.';
  return new VengeanceError('MODULE_NAME', {
    message: `${JSON.stringify(name)} cannot be the name of a module.`,
    fix: near ? `Did you mean \`${near}\`? ${rule}` : rule,
  });
}
