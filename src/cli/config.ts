import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';
import type { Options } from '../engine/options.ts';
import { disk } from '../files/disk.ts';
import { shownPath } from './messages.ts';

const NAMES = ['vengeance.config.js', 'vengeance.config.mjs', 'vengeance.config.cjs'];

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
  throw new VengeanceError('CONFIG_FAILED', {
    message: `${shownPath(file)} does not export an object of options.`,
    fix: "Write `export default { views: 'views' }`, or `module.exports = { … }` in CommonJS.",
  });
}

function findConfig(named: string | undefined): string | undefined {
  const found = (named === undefined ? NAMES : [named]).filter((name) => disk.kind(path.resolve(name)) === 'file');
  if (named !== undefined && found.length === 0) {
    throw new VengeanceError('CONFIG_FAILED', {
      message: `There is no file ${JSON.stringify(named)}.`,
      fix: 'Correct `--config`. Its path starts at the working directory.',
    });
  }
  if (found.length > 1) {
    throw new VengeanceError('CONFIG_FAILED', {
      message: `There are several config files: ${found.join(', ')}.`,
      fix: 'Keep one, or choose with `--config`.',
    });
  }
  return found[0] && path.resolve(found[0]);
}
