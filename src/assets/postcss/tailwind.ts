// Tailwind finds classes by scanning text, from the working directory down. That misses `.shorthand` in a `.md` file,
// and all that is elsewhere or ignored by git. So a fence that may generate utilities is given `@source` rules: one
// for each folder of views and modules, and one for each class that the compiler has found in a template.

import path from 'node:path';
import type { AtRule, Root, Source } from 'postcss';
import { describe } from '../../diagnostics/error.ts';
import { relativeUrl } from '../../files/paths.ts';
import { packageFolderOf, packageNameOf } from '../paths.ts';
import { layersOf } from '../styles/layers.ts';
import { originOf, type Sheet } from '../styles/sheet.ts';
import { parseRelativeUrl, quotedTarget } from '../styles/url-nodes.ts';
import type { AssetSettings, ClassSources } from '../types.ts';

/** Braces would be expanded, and a quote would end the list. Tailwind's own scan finds a class that has one. */
const SAFE_INLINE = /^[^{}"\\]+$/;
const DIRECTIVES = new Set(['tailwind', 'reference', 'theme', 'utility']);

/** An imported file may hold `@tailwind utilities`, so any import of a file or a package counts. */
export function mayGenerateUtilities(root: Root): boolean {
  let may = false;
  root.walkAtRules(({ name, params }) => {
    may ||= name === 'tailwind' || (name === 'import' && !!parseRelativeUrl(quotedTarget(params) ?? ''));
  });
  return may;
}

/** The parameters of the `@source` rules for a fence in `folder`. */
export function sourceRules({ classes, paths }: ClassSources, folder: string): string[] {
  return [
    // Relative, since Tailwind reads each as a glob, and the project's own path may have brackets in it.
    ...paths.map((source) => `"./${relativeUrl(folder, source)}"`),
    ...classes.filter((name) => SAFE_INLINE.test(name)).map((name) => `inline("${name}")`),
  ];
}

/** Tailwind's optimizer drops the order statement, since it takes its output for the whole stylesheet. */
export function restoreLayerOrder(root: Root): void {
  const layers = [...new Set(root.nodes.flatMap(layersOf))];
  if (layers.length > 1) root.prepend({ name: 'layer', params: layers.join(', '), source: root.source as Source });
}

/** Warns of the first rule that was meant for Tailwind and is still there, since browsers ignore it. */
export function warnOfTailwindRules(sheet: Sheet, { postcss, warn }: AssetSettings): void {
  sheet.root.walkAtRules((rule) => {
    if (!isForTailwind(rule)) return undefined;
    const origin = originOf(sheet, rule);
    const { filename } = origin.file;
    const [fence] = sheet.sources;
    const isImported = fence && filename !== fence.start.file.filename && packageFolderOf(path.dirname(filename));
    const shown = rule.name === 'import' ? `@import ${rule.params}` : `@${rule.name}`;
    warn(
      describe({
        message: `\`${shown}\` is for Tailwind, which did not run here. Browsers do not understand it.`,
        fix: postcss
          ? 'Add `@tailwindcss/postcss` to the plugins in the PostCSS config.'
          : 'Set the option `postcss: true`, and add `@tailwindcss/postcss` to the plugins in `postcss.config.mjs`.',
        at: isImported ? fence.start : origin,
      }),
    );
    return false;
  });
}

function isForTailwind({ name, params }: AtRule): boolean {
  if (name === 'import') return packageNameOf(quotedTarget(params) ?? '') === 'tailwindcss';
  // `@apply --name` calls one of CSS's own mixins.
  return name === 'apply' ? !params.startsWith('--') : DIRECTIVES.has(name);
}
