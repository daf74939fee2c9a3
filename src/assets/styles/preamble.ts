import path from 'node:path';
import type { AtRule } from 'postcss';
import { describe } from '../../diagnostics/error.ts';
import type { Files } from '../../files/disk.ts';
import type { AssetSettings } from '../types.ts';
import { isStatement, takeLayerOrder } from './layers.ts';
import { valueParser } from './postcss.ts';
import { originOf, type Sheet } from './sheet.ts';
import { parseRelativeUrl, urlNodes } from './url-nodes.ts';

/** The statements that go to the top of a stylesheet, in the order that CSS asks for. */
export const PREAMBLE_ORDER = ['layer', 'import', 'namespace'];

const MAP_COMMENT = /^[#@]\s*source(Mapping)?URL=/;

/** Takes from a sheet the statements that must move to the top of the bundle, and drops what is only for a whole file. */
export function takePreamble(sheet: Sheet, settings: AssetSettings, files: Files): AtRule[] {
  const { root } = sheet;
  root.walkAtRules(/^charset$/i, (rule) => void rule.remove());
  root.walkComments((comment) => {
    if (MAP_COMMENT.test(comment.text)) comment.remove();
  });

  const layers = takeLayerOrder(root);
  const others = root.nodes.filter(
    (node): node is AtRule => isStatement(node, 'import') || isStatement(node, 'namespace'),
  );
  for (const rule of others) {
    if (isStatement(rule, 'import')) warnIfLocal(rule, sheet, settings, files);
    rule.remove();
  }
  return [...layers, ...others];
}

function warnIfLocal(rule: AtRule, sheet: Sheet, { warn }: AssetSettings, files: Files): void {
  const { nodes } = valueParser()(rule.params);
  const target = nodes[0]?.type === 'string' ? nodes[0] : urlNodes(nodes)[0];
  const url = target && parseRelativeUrl(target.value);
  const at = originOf(sheet, rule);
  if (!url || files.kind(path.resolve(path.dirname(at.file.filename), url.path)) !== 'file') return;
  const message = 'A CSS `@import` is left to the browser, which cannot reach this file.';
  warn(describe({ message, fix: `To bundle it, write \`@use "${url.path}";\` in an \`scss\` fence.`, at }));
}
