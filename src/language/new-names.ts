import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { refuse } from '../editor/edits/refuse.ts';
import type { Context } from '../engine/context.ts';
import { isListedView } from '../engine/view-files.ts';
import { disk } from '../files/disk.ts';
import { PUG_EXTENSIONS } from '../files/pug-names.ts';
import { badName } from '../modules/create.ts';
import { MODULE_EXTENSION, splitName } from '../modules/names.ts';
import { homeRoot } from '../modules/roots.ts';

const VIEW_STEP = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]{0,59}$/u;
const MOST_STEPS = 10;
/** Windows can neither make nor check out a file with one of these names. */
const DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)$/i;

/** Where the new module or model `name` goes. It may neither replace nor hide another. */
export function newModuleFile(name: string, { settings, parse, roots }: Context): string {
  const parts = splitName(name);
  if (!parts) throw badName(name);
  const steps = [parts[0], parts[1] + MODULE_EXTENSION];
  checkPortable(parts);
  for (const root of roots.get()) checkFree(root, steps);
  return path.join(homeRoot(settings.modules, parse.viewFolders, disk), ...steps);
}

/** Where the new view `name`, such as `orders/list`, goes. */
export function newViewFile(name: string, { parse: { viewFolders }, roots }: Context): string {
  const steps = name.replace(/\.pug$/, '').split('/');
  const home = viewFolders.find((folder) => disk.kind(folder) === 'folder') ?? (viewFolders[0] as string);
  const file = `${path.join(home, ...steps)}.pug`;
  const isName = steps.length <= MOST_STEPS && steps.every((step) => VIEW_STEP.test(step));
  if (!isName || !isListedView(file, viewFolders, roots.get())) {
    refuse(
      `${JSON.stringify(name.slice(0, 200))} cannot be the name of a page.`,
      'Use letters, digits, `_` and `-`, with `/` after a folder, as in `orders/list`. It cannot be in a module folder.',
    );
  }
  checkPortable(steps);
  // Each of these answers to the same name.
  const rivals = PUG_EXTENSIONS.flatMap((extension) => [
    [...steps.slice(0, -1), steps.at(-1) + extension],
    [...steps, `index${extension}`],
  ]);
  for (const folder of viewFolders) for (const rival of rivals) checkFree(folder, rival);
  return file;
}

function checkPortable(steps: readonly string[]): void {
  const device = steps.find((step) => DEVICE.test(step));
  if (!device) return;
  refuse(`Windows keeps the name \`${device}\` for itself.`, 'Choose another name.');
}

/** Names that differ only in letter case are one name on Windows and macOS. */
function checkFree(folder: string, [step, ...rest]: readonly string[]): void {
  const folded = (name = ''): string => name.normalize().toLowerCase();
  const alike = disk.list(folder).filter(({ name }) => folded(name) === folded(step));
  const found = alike.find(({ name }) => name === step) ?? alike[0];
  if (!found) return;
  if (found.name === step && rest.length > 0) {
    checkFree(path.join(folder, step), rest);
    return;
  }
  const shown = `${path.basename(folder)}/${found.name}`;
  throw new VengeanceError('NAME_TAKEN', {
    message: found.name === step ? `${shown} exists already.` : `${shown} exists, and differs only in letter case.`,
    fix: rest.length > 0 ? `Write \`${found.name}\`, or choose another name.` : 'Choose another name.',
  });
}
