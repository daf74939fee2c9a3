import { DEFAULT_SLOT } from '../../../../html/names.ts';
import { isNamePart } from '../../../../modules/names.ts';
import type { NewNode, NodeAttribute } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { stringIn } from '../syntax/heads.ts';
import { type AbstractNode, bareNode, isRawTextTag, type WrittenAttribute } from '../syntax/node.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { isVoid } from '../syntax/void.ts';
import { checkedLoop, checkedModuleName, checkedTagName } from './heads.ts';
import { planText, textAfterTag, textAlone } from './text.ts';
import { expressionOnOneLine, toWritten, writeAttribute } from './values.ts';

/** Pug for a node, and what reading it must give. The first line's indentation is left out. */
export interface PrintedNode {
  readonly text: string;
  readonly abstractNode: AbstractNode;
}

/** Pug refuses a loop with no body, so this stands in until it has one. */
export const PLACEHOLDER: PrintedNode = { text: '//- empty', abstractNode: bareNode('comment', '//-') };

type Style = Pick<EditableTemplate, 'habits' | 'kind'>;

export function writeNode(node: NewNode, style: Style, indent = '', isRaw = false): PrintedNode {
  const { quote } = style.habits;
  if (node.kind === 'text') {
    const planned = planText(node.content ?? { literal: '' }, { quote, isRaw });
    return { text: textAlone(planned, indent), abstractNode: planned.abstractNode };
  }

  const head = writeHead(node, style);
  const inner = indent + style.habits.indent;
  const isControl = node.kind === 'if' || node.kind === 'each';
  const holdsRaw = isControl ? isRaw : node.kind === 'element' && isRawTextTag(head.abstractNode.name);
  const content = node.content && 'literal' in node.content && node.content.literal === '' ? undefined : node.content;
  const given: NewNode[] = [...(content ? [{ kind: 'text', content } as const] : []), ...(node.children ?? [])];
  if (given.length > 0 && node.kind === 'element' && isVoid(head.abstractNode.name)) {
    refuse(`\`${head.abstractNode.name}\` is a void element, and can hold nothing.`, 'Leave out its content.');
  }
  if (content && given.length === 1 && !isControl) {
    const planned = planText(content, { quote, isRaw: holdsRaw });
    return {
      text: head.text + textAfterTag(planned, inner),
      abstractNode: { ...head.abstractNode, children: [planned.abstractNode] },
    };
  }
  const children = given.map((child) => writeNode(child, style, inner, holdsRaw));
  if (children.length === 0 && node.kind === 'each') children.push(PLACEHOLDER);
  return {
    text: [head, ...children].map(({ text }) => text).join(`\n${inner}`),
    abstractNode: { ...head.abstractNode, children: children.map(({ abstractNode }) => abstractNode) },
  };
}

export function writeHead(node: NewNode, { habits, kind }: Style): PrintedNode {
  const empty = bareNode(node.kind, node.kind);
  if (node.kind === 'if' || node.kind === 'each') {
    const code = node.kind === 'if' ? expressionOnOneLine(node.code ?? '') : checkedLoop(node.code ?? '');
    return { text: `${node.kind} ${code}`, abstractNode: { ...empty, code } };
  }

  const given = node.attributes ?? [];
  const has = (name: string): boolean => given.some((attribute) => attribute.name === name);
  const isSlot = node.kind === 'slot' || (kind === 'module' && node.kind === 'element' && node.name === 'slot');
  if (isSlot && kind === 'view') refuse('Only a module has slots.', 'In a layout, use a named `block`.');
  const slotName = node.kind === 'slot' && node.name && node.name !== DEFAULT_SLOT && !has('name') ? node.name : '';
  const naming: NodeAttribute[] = slotName ? [{ name: 'name', value: { literal: slotName } }] : [];
  const all = [...naming, ...given].map((attribute) => toWritten(attribute, habits.quote));

  const classes = node.kind === 'element' && node.name !== 'm' ? shorthandClasses(all) : [];
  const attributes = all.filter(({ name }) => name !== 'class' || classes.length === 0);
  const list = attributes.map((attribute) => writeAttribute(attribute, habits.quote)).join(habits.separator);
  const rest = classes.map((name) => `.${name}`).join('') + (list && `(${list})`);
  const abstractNode = { ...empty, classes, attributes };
  if (isSlot && !has('native')) {
    const named = all.find(({ name }) => name === 'name');
    const name = named ? (stringIn(named.code) ?? 'slot') : DEFAULT_SLOT;
    return { text: `slot${rest}`, abstractNode: { ...abstractNode, kind: 'slot', name } };
  }
  if (node.kind === 'module') {
    const name = checkedModuleName(node.name ?? '', has('is'));
    return { text: `m.${name}${rest}`, abstractNode: { ...abstractNode, name } };
  }
  const name = checkedTagName(node.name ?? 'div');
  return { text: (name === 'div' && classes.length > 0 ? '' : name) + rest, abstractNode: { ...abstractNode, name } };
}

function shorthandClasses(attributes: readonly WrittenAttribute[]): string[] {
  const [only, second] = attributes.filter(({ name }) => name === 'class');
  const names = second ? [] : (stringIn(only?.code)?.split(' ') ?? []);
  return names.every(isNamePart) ? names : [];
}
