import type { AtRule, ChildNode, Container, CssSyntaxError, Declaration, Node, Root, Rule } from 'postcss';
import type * as Scss from 'postcss-scss';
import { postcss } from '../../../assets/styles/postcss.ts';
import { ifSound } from '../../../diagnostics/outcome.ts';
import { lazy } from '../../../files/lazy.ts';
import type { FenceView, StyleRule } from '../../protocol/module.ts';
import { refuse } from '../refuse.ts';
import type { Span } from '../text/splice.ts';
import { lineWithoutBraces, withBraces } from './indented.ts';
import { resolveSelectors } from './selectors.ts';

const scss = lazy<typeof Scss>('postcss-scss');

const CONDITIONS = ['media', 'container', 'supports', 'include'];

export interface SheetRule {
  /** An at-rule, if it is a condition that is nested in a rule. */
  readonly node: Rule | AtRule;
  readonly under: string | undefined;
  readonly selectors: readonly string[];
  readonly selector: string;
  /** The rule's declarations, without Sass's variables and nested properties. */
  readonly declarations: readonly Declaration[];
}

export interface EditableSheet {
  /** Its text has braces, even if its language is `sass`. */
  readonly fence: FenceView;
  readonly root: Root;
  /** The rules that stand under one condition at most, each before the ones nested in it. */
  readonly rules: readonly SheetRule[];
}

export function hasBraces({ language }: FenceView): boolean {
  return language === 'scss' || language === 'css';
}

export function readSheet(fence: FenceView): EditableSheet {
  const syntax = fence.language === 'css' ? postcss() : scss();
  let root: Root;
  try {
    root = syntax.parse(fence.text, { map: { prev: false } }) as Root;
  } catch (error) {
    const { reason, line = 1 } = error as CssSyntaxError;
    const message = `The Style does not parse, on line ${lineIn(fence, line)}: ${reason ?? 'it is malformed'}.`;
    refuse(message, 'Mend it in the code first.');
  }
  return { fence, root, rules: rulesIn(root, [], undefined) };
}

/** Gives undefined for a language that the style controls cannot edit. */
export function sheetOf(fence: FenceView): EditableSheet | undefined {
  const text = hasBraces(fence) ? fence.text : fence.language === 'sass' ? withBraces(fence.text) : undefined;
  return text === undefined ? undefined : readSheet({ ...fence, text });
}

export function readableSheets(fences: readonly FenceView[]): EditableSheet[] {
  return fences.flatMap((fence) => ifSound(() => sheetOf(fence)) ?? []);
}

/** The rules of those Style fences that can be read. */
export function readRules(fences: readonly FenceView[]): StyleRule[] {
  return readableSheets(fences).flatMap(({ fence, rules }) =>
    rules.map(({ node, selector, under, declarations }) => ({
      selector,
      under,
      line: lineIn(fence, node.source?.start?.line ?? 1),
      declarations: Object.fromEntries(declarations.map((one) => [propertyName(one.prop), valueIn(one)])),
    })),
  );
}

/** What opens a block whose rules hold only sometimes, such as `@media print` or `@include phone`. */
export function conditionOf(node: ChildNode): string | undefined {
  const isCondition = node.type === 'atrule' && node.nodes && CONDITIONS.includes(node.name);
  return isCondition ? `@${node.name} ${node.params.split(/\s+/).join(' ')}` : undefined;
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

function lineIn({ language, text, line: first }: FenceView, line: number): number {
  return first - 1 + (language === 'sass' ? lineWithoutBraces(text, line) : line);
}

function rulesIn({ nodes = [] }: Container, parents: readonly string[], outer: string | undefined): SheetRule[] {
  return nodes.flatMap((node) => {
    if (node.type !== 'rule' && node.type !== 'atrule') return [];
    const under = outer ?? conditionOf(node);
    const selectors = node.type === 'rule' ? resolveSelectors(node.selector, parents) : under !== outer && parents;
    if (!selectors) return [];
    const declarations = (node.nodes ?? []).filter(
      (child): child is Declaration => child.type === 'decl' && !child.prop.includes('$') && !('nodes' in child),
    );
    const own = selectors.length > 0 ? [{ node, under, selectors, selector: selectors.join(', '), declarations }] : [];
    return [...own, ...rulesIn(node, selectors, under)];
  });
}
