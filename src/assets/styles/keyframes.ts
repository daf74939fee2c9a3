import type { AtRule, Container } from 'postcss';
import type { Position } from '../../diagnostics/position.ts';
import { minify } from './print.ts';
import { originOf, type Sheet } from './sheet.ts';
import { quotedTarget } from './url-nodes.ts';

export interface Keyframes {
  /** The at-rule with its name: `@keyframes fade`. */
  readonly heading: string;
  readonly css: string;
  readonly at: Position;
}

/** Those that always apply. One under `@media` or `@supports` is meant to replace another. */
export function keyframesOf(sheet: Sheet, container: Container = sheet.root): Keyframes[] {
  const rules = (container.nodes ?? []).filter((node): node is AtRule => node.type === 'atrule');
  return rules.flatMap((rule) => {
    const kind = rule.name.toLowerCase();
    if (kind === 'layer') return keyframesOf(sheet, rule);
    if (!kind.endsWith('keyframes')) return [];
    const heading = `@${kind} ${quotedTarget(rule.params) ?? rule.params}`;
    return { heading, css: rule.toString(), at: originOf(sheet, rule) };
  });
}

/** Whether two do the same, however they are spelled: `from` is `0%`, and `0.50` is `.5`. */
export function isSameAnimation(a: Keyframes, b: Keyframes): boolean {
  return a.css === b.css || shortestOf(a) === shortestOf(b);
}

const shortest = new WeakMap<Keyframes, string>();

function shortestOf(keyframes: Keyframes): string {
  const css = shortest.get(keyframes) ?? minify({ css: keyframes.css, mappings: [] }).css;
  shortest.set(keyframes, css);
  return css;
}
