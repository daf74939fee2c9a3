import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';
import type { Options } from '../engine/options.ts';
import { disk } from '../files/disk.ts';
import { shownPath } from './messages.ts';

export const CONFIG_NAMES = ['vengeance.config.js', 'vengeance.config.mjs', 'vengeance.config.cjs'];

/** The options in the file that `--config` names, or else in the project's own. None if it has no such file. */
export async function readConfig(named: string | undefined): Promise<Options> {
  const file = findConfig(named);
  if (file === undefined) return {};

  let exported: unknown;
  try {
    exported = await (await import(pathToFileURL(file).href)).default;
  } catch (cause) {
    throw new VengeanceError('CONFIG_FAILED', {
      message: `${shownPath(file)} did not load: ${messageOf(cause)}`,
      fix: `Run \`node ${shownPath(file)}\` to see where.`,
      cause,
    });
  }
  if (typeof exported === 'object' && exported !== null && !Array.isArray(exported)) return exported;
  const fix = "Write `export default { views: 'views' }`, or `module.exports = { … }` in CommonJS.";
  throw failed(`${shownPath(file)} does not export an object of options.`, fix);
}

function findConfig(named: string | undefined): string | undefined {
  const found = (named === undefined ? CONFIG_NAMES : [named]).filter(
    (name) => disk.kind(path.resolve(name)) === 'file',
  );
  if (named !== undefined && found.length === 0) {
    const fix = 'Correct `--config`. Its path starts at the working directory.';
    throw failed(`There is no file ${JSON.stringify(named)}.`, fix);
  }
  if (found.length > 1) {
    throw failed(`There are several config files: ${found.join(', ')}.`, 'Keep one, or choose with `--config`.');
  }
  return found[0] && path.resolve(found[0]);
}

function failed(message: string, fix: string): VengeanceError {
  return new VengeanceError('CONFIG_FAILED', { message, fix });
}
