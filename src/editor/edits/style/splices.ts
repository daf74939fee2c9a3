import type { ChildNode, Declaration, Node, Rule } from 'postcss';
import {
  beforeSpaces,
  hang,
  indentAt,
  indentUnit,
  insertAt,
  lineEnd,
  removeLines,
  splice,
  startsLine,
} from '../text/splice.ts';
import { type Sheet, spanOf } from './sheet.ts';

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

/** Removes a declaration, or the outermost rule that holds nothing else. */
export function removeNode(text: string, node: Node): string {
  if (node.parent?.type === 'rule' && node.parent.nodes?.length === 1) return removeNode(text, node.parent);
  const { start, end } = spanOf(node);
  if (!startsLine(text, start)) return splice(text, { start: beforeSpaces(text, start), end });
  const rest = text.slice(end, lineEnd(text, end));
  return rest.trim() === '' ? removeLines(text, { start, end }) : splice(text, { start, end: end + rest.search(/\S/) });
}

/** After the rule's last declaration or mixin, so that it wins over them, and else at its top. */
export function addDeclaration({ fence: { text }, rules }: Sheet, rule: Rule, property: string, value: string): string {
  const model = rules.find(({ node }) => node === rule)?.declarations[0];
  const declaration = `${property}${model?.raws.between === ':' && !model.prop.startsWith('--') ? ':' : ': '}${value};`;
  const previous = rule.nodes.findLast((node) => node.type !== 'comment' && !('nodes' in node && node.nodes));
  return addChild(text, rule, previous, declaration, false);
}

export function addNestedRule(text: string, parent: Rule, selector: string, declaration: string): string {
  const sibling = parent.nodes.findLast((node) => node.type === 'rule');
  const isShort = isOneLine(text, parent) || (sibling !== undefined && isOneLine(text, sibling));
  const rule = ruleText(text, selector, declaration, isShort);
  return addChild(text, parent, parent.last, rule, sibling ? !isShort : parent.last !== undefined);
}

export function addTopRule({ fence: { text }, root }: Sheet, selector: string, declaration: string): string {
  const sibling = root.nodes.findLast((node) => node.type === 'rule');
  const isShort = sibling !== undefined && isOneLine(text, sibling);
  const rule = ruleText(text, selector, declaration, isShort);
  if (!root.last) return rule;
  const end = lineEnd(text, text.trimEnd().length);
  return closed(insertAt(text, end, `${isShort ? '\n' : '\n\n'}${rule}`), root.last);
}

function ruleText(text: string, selector: string, declaration: string, isShort: boolean): string {
  return isShort ? `${selector} { ${declaration} }` : `${selector} {\n${indentUnit(text)}${declaration}\n}`;
}

function addChild(text: string, rule: Rule, previous: ChildNode | undefined, child: string, apart: boolean): string {
  const closing = spanOf(rule).end - 1;
  const first = rule.first ? spanOf(rule.first).start : closing;
  let offset = previous ? spanOf(previous).end : text.lastIndexOf('{', first - 1) + 1;
  if (isOneLine(text, rule)) {
    const padding = rule.first || offset < closing ? '' : ' ';
    return closed(insertAt(text, offset, ` ${child}${padding}`), previous);
  }
  // A comment at the end of a line stays with that line.
  const next = previous ? previous.next() : rule.first;
  if (next?.type === 'comment' && spanOf(next).start < lineEnd(text, offset)) offset = spanOf(next).end;
  if (text.slice(offset, lineEnd(text, offset)).trim() === '') offset = lineEnd(text, offset);
  const sibling = rule.nodes.map((node) => spanOf(node).start).find((start) => startsLine(text, start));
  const indent =
    sibling === undefined ? indentAt(text, spanOf(rule).start) + indentUnit(text) : indentAt(text, sibling);
  return closed(insertAt(text, offset, (apart ? '\n' : '') + hang(`\n${child}`, indent)), previous);
}

/** The last statement of a block may lack its semicolon, which it needs once something follows. */
function closed(text: string, node: ChildNode | undefined): string {
  const statement = node?.type === 'comment' ? node.parent?.nodes?.findLast(({ type }) => type !== 'comment') : node;
  if (!statement || ('nodes' in statement && statement.nodes)) return text;
  const { end } = spanOf(statement);
  return text[end - 1] === ';' ? text : insertAt(text, end, ';');
}

function isOneLine(text: string, node: Node): boolean {
  const { start, end } = spanOf(node);
  return lineEnd(text, start) >= end;
}
