import { constantOf } from '../../../../compiler/constant.ts';
import type { TemplateKind } from '../../../../compiler/tree.ts';
import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { NodeKind } from '../../../protocol/template.ts';
import { attributeOf, type SyntaxAttribute, type SyntaxNode, stepsOfType } from './node.ts';
import type { PugSource } from './source.ts';
import type { LexerStep, LexerToken } from './steps.ts';

const TAG_STARTS = ['tag', 'interpolation', 'class', 'id', 'call'];

/** Kinds whose head is a keyword and then code. */
const KEYWORDS: Readonly<Record<string, NodeKind>> = {
  if: 'if',
  'else-if': 'else',
  else: 'else',
  each: 'each',
  eachOf: 'each',
  while: 'while',
  case: 'case',
  when: 'when',
  default: 'when',
  doctype: 'doctype',
  yield: 'other',
};

export function startsTag({ first }: LexerStep): boolean {
  return TAG_STARTS.includes(first.type);
}

/** Fills in what a node is, from its own steps. */
export function readHead(node: SyntaxNode, source: PugSource, kind: TemplateKind): void {
  const [step] = node.steps;
  const { first, tokens } = step;
  const head = source.text.slice(node.start, node.headEnd);
  const is = (nodeKind: NodeKind, name: unknown, code?: string | null): void => {
    Object.assign(node, { kind: nodeKind, name: String(name), code: code || undefined });
  };
  const keywordKind = KEYWORDS[first.type];

  if (startsTag(step)) readTag(node, source, kind);
  else if (keywordKind) {
    const [keyword = ''] = /^(?:else if|!?[a-z]+)/i.exec(head) ?? [];
    is(keywordKind, keyword, head.slice(keyword.length).trim());
  } else if (first.type === 'code') is('code', '-', String(first.val).trim());
  else if (first.type === 'blockcode') is('code', '-', blockLines(head).join('\n'));
  else if (first.type === 'mixin') is('mixin', first.val, first.args);
  else if (first.type === 'block') is('block', first.val, first.mode === 'replace' ? undefined : first.mode);
  else if (first.type === 'extends' || first.type === 'include') is(first.type, tokens.at(-1)?.val);
  else if (first.type === 'comment') is('comment', first.buffer ? '//' : '//-');
  else if (first.type === 'filter') is('filter', first.val);
  else if (first.type === 'mixin-block' && kind === 'module' && !isInMixin(node)) is('slot', DEFAULT_SLOT);
  else is('other', head.trim());
}

function isInMixin({ parent }: SyntaxNode): boolean {
  return parent !== undefined && (parent.kind === 'mixin' || isInMixin(parent));
}

/** The lines under the first, without the indentation that they share. */
export function blockLines(written: string): string[] {
  const lines = written.split('\n').slice(1);
  const filled = lines.filter((line) => line.trim() !== '');
  const mark = filled[0]?.[0] === '\t' ? /^\t*/ : /^ */;
  const indent = filled.reduce((least, line) => Math.min(least, mark.exec(line)?.[0].length ?? 0), Infinity);
  return lines.slice(lines.indexOf(filled[0] ?? '')).map((line) => line.slice(indent));
}

function readTag(node: SyntaxNode, source: PugSource, kind: TemplateKind): void {
  const { first } = node.steps[0];
  node.attributes = stepsOfType(node, 'start-attributes').flatMap((step) => attributesIn(step, source));
  const htmlId = stepsOfType(node, 'id').map((step) => String(step.first.val))[0];
  const names = stepsOfType(node, 'class').map((step) => String(step.first.val));
  const nameLength = moduleNameSteps(node).length;
  const name = first.type === 'class' || first.type === 'id' ? 'div' : String(first.val);
  const is = (head: Partial<SyntaxNode>): unknown => Object.assign(node, head);

  is({ kind: 'element', name, htmlId, classes: names.slice(nameLength) });
  if (first.type === 'interpolation') is({ name: `#{${first.val}}` });
  else if (first.type === 'call') is({ kind: 'mixinCall', code: first.args || undefined });
  else if (nameLength > 0) is({ kind: 'module', name: names.slice(0, nameLength).join('.') });
  else if (kind === 'module' && name === 'slot' && !attributeOf(node, 'native')) {
    is({ kind: 'slot', name: stringIn(attributeOf(node, 'name')?.code ?? `'${DEFAULT_SLOT}'`) ?? 'slot' });
  }
}

/** The `.shop` and `.card` of `m.shop.card.wide`. */
export function moduleNameSteps(node: SyntaxNode): LexerStep[] {
  const [{ first }, namespace, base] = node.steps;
  if (first.type !== 'tag' || first.val !== 'm' || namespace?.first.type !== 'class') return [];
  return base?.first.type === 'class' && !attributeOf(node, 'is') ? [namespace, base] : [namespace];
}

export function stringIn(code: string | undefined): string | undefined {
  const value = code === undefined ? undefined : constantOf({ code })?.value;
  return typeof value === 'string' ? value : undefined;
}

function attributesIn(step: LexerStep, source: PugSource): SyntaxAttribute[] {
  const origin = step.first.loc.start;
  const offsetOf = ({ line, column }: LexerToken['loc']['start']): number => {
    let start = step.start - origin.column;
    if (line > origin.line) start = source.lineEnd(step.start);
    for (let passed = origin.line + 1; passed < line; passed++) start = source.lineEnd(start + 1);
    return start + column;
  };
  return step.tokens.slice(1, -1).map(({ name = '', val, mustEscape, loc }) => {
    const start = offsetOf(loc.start);
    const nameEnd = start + name.length + (/['"]/.test(source.text.charAt(start)) ? 2 : 0);
    const code = typeof val === 'string' ? val.trimEnd() : undefined;
    const end = code === undefined ? nameEnd : offsetOf(loc.end) - (String(val).length - code.length);
    return { name, code, escaped: mustEscape !== false, start, nameEnd, end };
  });
}
