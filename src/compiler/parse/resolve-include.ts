import path from 'node:path';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Files } from '../../files/disk.ts';
import { isInside } from '../../files/paths.ts';
import type { ParseSettings } from './settings.ts';

export interface Include {
  /** Where Pug's own rule leads. */
  readonly path: string;
  /** The files that are being loaded, outermost first. The last one holds this include. */
  readonly ancestors: readonly string[];
  readonly at: Position | undefined;
}

/** The file that an `include` or `extends` means, looked for across the views folders. */
export function resolveInclude(include: Include, settings: ParseSettings, files: Files): string {
  const candidates = acrossFolders(include.path, settings);
  // Pug completes every name with `.pug`, but a `.jade` view has `.jade` neighbours.
  if (include.ancestors.at(-1)?.endsWith('.jade') && include.path.endsWith('.pug')) {
    candidates.push(...acrossFolders(`${include.path.slice(0, -'.pug'.length)}.jade`, settings));
  }

  // Passing over the files above it lets a theme's layout extend the layout that it hides.
  const found = candidates.find((file) => !include.ancestors.includes(file) && files.kind(file) === 'file');
  if (found) return found;

  const repeated = candidates.find((file) => include.ancestors.includes(file));
  if (repeated) {
    const circle = [...include.ancestors.slice(include.ancestors.indexOf(repeated)), repeated];
    throw new VengeanceError('INCLUDE_CYCLE', {
      message: `These files include each other: ${circle.map((file) => path.basename(file)).join(' → ')}.`,
      fix: 'Remove one of the includes. For recursion, use a module or a mixin.',
      at: include.at,
    });
  }
  const neighbours = files.list(path.dirname(include.path)).map((entry) => entry.name);
  throw new VengeanceError('INCLUDE_NOT_FOUND', {
    message: `There is no file ${candidates.join(' or ')}.`,
    fix: didYouMean(path.basename(include.path), neighbours) ?? 'Create the file, or correct the path.',
    at: include.at,
  });
}

function acrossFolders(file: string, { viewFolders, layeredViews }: ParseSettings): string[] {
  const [home] = viewFolders.filter((folder) => isInside(folder, file)).sort((a, b) => b.length - a.length);
  if (!home) return [file];
  const everywhere = viewFolders.map((folder) => path.join(folder, path.relative(home, file)));
  return [...new Set(layeredViews ? everywhere : [file, ...everywhere])];
}
