import { isInside } from '../files/paths.ts';
import { realPathSoFar } from '../files/real-path.ts';
import { MODULE_EXTENSION, splitName } from '../modules/names.ts';

const LONGEST_STEP = 230;
/** What Windows forbids or would read as something else, hidden files, and what would steer Node's resolver. */
const BAD_STEP =
  /^\.|[\p{Cc}\\:*?"<>|]|[. ]$|^(?:node_modules|package\.json|(?:con|prn|aux|nul|com\d|lpt\d)(?:\..*)?)$/iu;

/** `shop/card.md` for `shop.card`. */
export function pathOf(name: string): string {
  return name.replace('.', '/') + MODULE_EXTENSION;
}

/** `shop.card` for `shop/card.md` and for `shop.card.md`. */
export function nameOf(file: string): string | undefined {
  if (!file.endsWith(MODULE_EXTENSION)) return undefined;
  const name = file.slice(0, -MODULE_EXTENSION.length).replace('/', '.');
  return splitName(name) && name;
}

/** Whether a path from outside may be joined to a module root. */
export function isSafePath(file: string): boolean {
  return file.split('/').every((step) => step !== '' && step.length <= LONGEST_STEP && !BAD_STEP.test(step));
}

/** Whether a file, which need not exist, is still below `root` when links are followed. */
export function staysInside(root: string, file: string): boolean {
  return isInside(realPathSoFar(root), realPathSoFar(file));
}
