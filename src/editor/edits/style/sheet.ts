import type { Container, CssSyntaxError, Declaration, Node, Root, Rule } from 'postcss';
import type * as Scss from 'postcss-scss';
import { postcss } from '../../../assets/styles/postcss.ts';
import { ifSound } from '../../../diagnostics/outcome.ts';
import { lazy } from '../../../files/lazy.ts';
import type { FenceView, StyleRule } from '../../protocol/module.ts';
import { refuse } from '../refuse.ts';
import type { Span } from '../text/splice.ts';
import { resolveSelectors } from './selectors.ts';

const scss = lazy<typeof Scss>('postcss-scss');

export interface SheetRule {
  readonly node: Rule;
  readonly selectors: readonly string[];
  readonly selector: string;
  /** Without Sass's variables and nested properties. */
  readonly declarations: readonly Declaration[];
}

export interface Sheet {
  readonly fence: FenceView;
  readonly root: Root;
  /** Those under no at-rule, each before the ones nested in it. */
  readonly rules: readonly SheetRule[];
}

export function hasBraces({ language }: FenceView): boolean {
  return language === 'scss' || language === 'css';
}

export function readSheet(fence: FenceView): Sheet {
  let root: Root;
  try {
    root = (fence.language === 'css' ? postcss() : scss()).parse(fence.text, { map: { prev: false } }) as Root;
  } catch (error) {
    const { reason, line = 1 } = error as CssSyntaxError;
    const message = `The Style does not parse, on line ${fence.line + line - 1}: ${reason ?? 'it is malformed'}.`;
    refuse(message, 'Mend it in the code first.');
  }
  return { fence, root, rules: rulesIn(root, []) };
}

/** The rules of those Style fences that can be read. */
export function readRules(fences: readonly FenceView[]): StyleRule[] {
  return fences.filter(hasBraces).flatMap((fence) =>
    (ifSound(() => readSheet(fence))?.rules ?? []).map(({ node, selector, declarations }) => ({
      selector,
      line: fence.line + (node.source?.start?.line ?? 1) - 1,
      declarations: Object.fromEntries(declarations.map((one) => [propertyName(one.prop), valueIn(one)])),
    })),
  );
}

export function propertyName(written: string): string {
  return written.startsWith('--') ? written : written.toLowerCase();
}

export function valueIn({ value, important }: Declaration): string {
  return value.trim() + (important ? ' !important' : '');
}

export function spanOf({ source }: Node): Span {
  return { start: source?.start?.offset ?? 0, end: source?.end?.offset ?? 0 };
}

function rulesIn({ nodes = [] }: Container, parents: readonly string[]): SheetRule[] {
  return nodes.flatMap((node) => {
    const selectors = node.type === 'rule' ? resolveSelectors(node.selector, parents) : undefined;
    if (node.type !== 'rule' || !selectors) return [];
    const declarations = node.nodes.filter(
      (child): child is Declaration => child.type === 'decl' && !child.prop.includes('$') && !('nodes' in child),
    );
    return [{ node, selectors, selector: selectors.join(', '), declarations }, ...rulesIn(node, selectors)];
  });
}
