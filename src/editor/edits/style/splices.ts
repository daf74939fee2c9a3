import type { ChildNode, Container, Declaration, Node, Root } from 'postcss';
import { beforeSpaces, hang, indentAt, indentUnit, lineEnd, lineStart, startsLine } from '../text/indentation.ts';
import { insertAt, removeLines, splice } from '../text/splice.ts';
import type { RulePosition } from './place.ts';
import { conditionOf, type EditableSheet, type SheetRule, spanOf } from './sheet.ts';

export function replaceValue(text: string, declaration: Declaration, value: string): string {
  const { start: first, end: last } = spanOf(declaration);
  const colon = first + declaration.prop.length + (declaration.raws.between ?? ':').length;
  const start = colon + Math.max(0, text.slice(colon, last).search(/[^ \t]/));
  const old = declaration.value.trim();
  // A comment after the value is inside the declaration, and stays.
  const isWhole = !declaration.important && text.startsWith(old, start);
  const end = isWhole ? start + old.length : last - (text[last - 1] === ';' ? 1 : 0);
  return splice(text, { start, end }, value);
}

/** Removes a declaration, or the outermost rule, or block of the condition `under`, that holds nothing else. */
export function removeNode(text: string, node: Node, under?: string): string {
  const { parent } = node;
  const mayGo =
    parent?.type === 'rule' || (parent && under !== undefined && conditionOf(parent as ChildNode) === under);
  if (mayGo && parent.nodes?.length === 1) return removeNode(text, parent, under);
  const { start, end } = spanOf(node);
  if (!startsLine(text, start)) return splice(text, { start: beforeSpaces(text, start), end });
  const rest = text.slice(end, lineEnd(text, end));
  return rest.trim() === '' ? removeLines(text, { start, end }) : splice(text, { start, end: end + rest.search(/\S/) });
}

/** Adds a declaration after the rule's last declaration or mixin, so that it wins over them, and else at its top. */
export function addDeclaration(
  text: string,
  { node, declarations }: SheetRule,
  property: string,
  value: string,
): string {
  const [model] = declarations;
  const declaration = `${property}${model?.raws.between === ':' && !model.prop.startsWith('--') ? ':' : ': '}${value};`;
  const previous = node.nodes?.findLast((child) => child.type !== 'comment' && !('nodes' in child && child.nodes));
  return addChild(text, node, previous, declaration, false);
}

export function addRule(
  { fence: { text }, root, rules }: EditableSheet,
  { container, next, heads }: RulePosition,
  declaration: string,
): string {
  const sibling = container.nodes?.findLast(heads[0]?.startsWith('@') ? conditionOf : ({ type }) => type === 'rule');
  // One short rule does not make a habit.
  const styling = rules.filter(({ declarations }) => declarations.length > 0);
  const isHabit = styling.length > 1 && styling.every(({ node }) => isOneLine(text, node));
  const isTop = container.type === 'root';
  const isShort =
    (!isTop && isOneLine(text, container)) ||
    (isHabit && heads.length === 1 && sibling !== undefined && isOneLine(text, sibling));
  const rule = heads.reduceRight(
    (body, head) => (isShort ? `${head} { ${body} }` : `${head} {${hang(`\n${body}`, unitIn(text, root))}\n}`),
    declaration,
  );
  const following = next && withComments(text, next);
  const gap = isShort ? '\n' : '\n\n';
  if (following && startsLine(text, spanOf(following).start)) {
    const { start } = spanOf(following);
    const [indent, first] = [indentAt(text, start), lineStart(text, start)];
    const isApart = text.endsWith('\n\n', first);
    // A short rule joins those above it, and the blank line stays before the condition.
    if (isShort && isApart) return insertAt(text, first - 1, `${indent}${rule}\n`);
    return insertAt(text, start, `${hang(rule, indent)}${isApart || !following.prev() ? gap : '\n'}${indent}`);
  }
  if (following) return insertAt(text, spanOf(following).start, `${rule} `);
  const { last } = container;
  if (!isTop) return addChild(text, container, last, rule, !isShort && last !== undefined);
  return last ? closed(insertAt(text, lineEnd(text, text.trimEnd().length), gap + rule), last) : rule;
}

/** The first of the comments that stand right above a node, or else the node. */
function withComments(text: string, node: ChildNode): ChildNode {
  const above = node.prev();
  const isOwn =
    above?.type === 'comment' && startsLine(text, spanOf(above).start) && !node.raws.before?.includes('\n\n');
  return isOwn ? withComments(text, above) : node;
}

function addChild(
  text: string,
  rule: Container,
  previous: ChildNode | undefined,
  child: string,
  apart: boolean,
): string {
  const closing = spanOf(rule).end - 1;
  const first = rule.first ? spanOf(rule.first).start : closing;
  let offset = previous ? spanOf(previous).end : text.lastIndexOf('{', first - 1) + 1;
  if (isOneLine(text, rule)) {
    const padding = rule.first || offset < closing ? '' : ' ';
    const space = previous?.raws.before === '' ? '' : ' ';
    return closed(insertAt(text, offset, space + child + padding), previous);
  }
  // A comment at the end of a line stays with that line.
  const next = previous ? previous.next() : rule.first;
  if (next?.type === 'comment' && spanOf(next).start < lineEnd(text, offset)) offset = spanOf(next).end;
  if (text.slice(offset, lineEnd(text, offset)).trim() === '') offset = lineEnd(text, offset);
  const sibling = rule.nodes?.map((node) => spanOf(node).start).find((start) => startsLine(text, start));
  const indent =
    sibling === undefined ? indentAt(text, spanOf(rule).start) + unitIn(text, rule.root()) : indentAt(text, sibling);
  return closed(insertAt(text, offset, (apart ? '\n' : '') + hang(`\n${child}`, indent)), previous);
}

/** The last statement of a block may lack its semicolon, which it needs once something follows. */
function closed(text: string, node: ChildNode | undefined): string {
  const statement = node?.type === 'comment' ? node.parent?.nodes?.findLast(({ type }) => type !== 'comment') : node;
  if (!statement || ('nodes' in statement && statement.nodes)) return text;
  const { end } = spanOf(statement);
  return text[end - 1] === ';' ? text : insertAt(text, end, ';');
}

/** One level of indentation, as the rules have it. That of a comment's lines may differ. */
function unitIn(text: string, { nodes }: Root): string {
  const starts = nodes.flatMap((node) => ('nodes' in node && node.nodes) || []).map((node) => spanOf(node).start);
  const first = starts.find((start) => startsLine(text, start));
  return (first !== undefined && indentAt(text, first)) || indentUnit(text);
}

function isOneLine(text: string, node: Node): boolean {
  const { start, end } = spanOf(node);
  return lineEnd(text, start) >= end;
}
