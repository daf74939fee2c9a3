import path from 'node:path';
import type { Exception } from 'sass';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import type { Excerpt, Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Files } from '../../files/disk.ts';
import { packageNameOf } from '../paths.ts';
import { findPackage } from '../tracking.ts';
import { ELSEIF_FIX, SLASH_FIX } from './removed-sass.ts';
import type { SassSources } from './sass-sources.ts';

/** What Sass threw, as an error at its place in the `.md` file or the partial. */
export function sassError(cause: unknown, sources: SassSources, files: Files): VengeanceError {
  const { fence } = sources;
  const { sassMessage, sassStack, span } = Object(cause) as Partial<Exception>;
  if (sassMessage === undefined) {
    const fix = 'Check the `sass` option, and look for a mixin or function that calls itself without end.';
    return new VengeanceError('STYLE_ERROR', {
      message: `Sass failed: ${messageOf(cause)}`,
      fix,
      at: fence.start,
      cause,
    });
  }

  const { chain } = sources.trace(sassStack);
  const at = sources.positionOf(span) ?? chain[0]?.at ?? fence.start;
  const folder = path.dirname(at.file.filename);
  const target = /["'](.+?)["']/.exec(span?.text ?? '')?.[1] ?? '';

  const fix = sassMessage.startsWith("Can't find stylesheet")
    ? missingFileFix(target, folder, files)
    : mistakeFix(sassMessage, span?.text ?? '', at, fence);
  return new VengeanceError('STYLE_ERROR', { message: sassMessage, fix, at, chain, cause });
}

function missingFileFix(target: string, folder: string, files: Files): string {
  if (target.startsWith('pkg:')) return 'Install the package, and check that it has this stylesheet.';
  const bare = target.replace(/^~/, '');
  const installed = /^[@\w]/.test(bare) ? findPackage(bare, folder, files) : undefined;
  const exported = `For what a package names in its \`exports\`, write \`pkg:${bare}\`.`;
  if (installed && bare === packageNameOf(bare)) return exported;

  const sought = installed
    ? path.join(installed, bare.slice(packageNameOf(bare).length))
    : path.resolve(folder, target);
  const neighbours = files
    .list(path.dirname(sought))
    .filter(({ name }) => /\.(s[ac]|c)ss$/.test(name))
    .map(({ name }) => path.parse(name).name.replace(/^_/, ''));
  const places =
    'Stylesheets are looked for beside this file, then in the module roots, `sass.loadPaths` and `node_modules`.';
  return [didYouMean(path.basename(target), neighbours), installed ? exported : places].filter(Boolean).join(' ');
}

function mistakeFix(message: string, culprit: string, at: Position, fence: Excerpt): string {
  const code = at.file === fence.start.file ? fence.text : at.file.text;
  if (message.startsWith('Undefined variable') || message.startsWith('Undefined mixin')) {
    const near = didYouMean(culprit, code.match(/\$[\w-]+(?=\s*:)/g) ?? []);
    return near ?? 'Declare it above, or load its file with `@use`. Each fence is compiled by itself.';
  }
  if (message.startsWith('Undefined operation') && culprit.includes('/')) return SLASH_FIX;
  if (culprit.startsWith('@else') && code.includes('@elseif')) return ELSEIF_FIX;
  return 'Correct the Sass at this place. A missing `;` or `}` is often on the line above.';
}
