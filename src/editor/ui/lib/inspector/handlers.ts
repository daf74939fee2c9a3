import { typescriptLanguage } from '@codemirror/lang-javascript';
import type { Edit, OpenDocument } from '../../../protocol/api.ts';
import type { Json } from '../../../protocol/files.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { attributeKey, attributeKeys } from '../drafts/keys.ts';
import { hasDraft } from '../drafts/registry.ts';
import { mapAttributeName, mapNodeId } from '../map-node-id.ts';
import { nodeById } from '../nodes.ts';
import { attributeEdit, attributeOf, editQuietly, sourceOf } from './edits.ts';
import { eventsFor } from './html.ts';
import {
  type ControlSetting,
  refuse,
  type Saving,
  type Suggestion,
  suggesting,
  type TextSetting,
  type Typing,
} from './setting.ts';
import { picker, refuseTwin } from './values.ts';
import { isIdentifier } from './variables.ts';

const FLAGS = ['prevent', 'stop', 'once', 'self', 'outside', 'window'];
const ADDING = ['push', 'unshift'];
const KEYS = ['enter', 'escape', 'space', 'tab', 'up', 'down', 'ctrl', 'shift', 'alt', 'meta'];

type SyntaxNode = ReturnType<typeof typescriptLanguage.parser.parse>['topNode'];

/** What `m.inspector.handler` shows: one `on:` attribute, or one that is being made. */
export interface HandlerRow {
  readonly key: string;
  readonly name: string;
  readonly event: TextSetting;
  readonly modifiers: readonly ControlSetting<boolean>[];
  readonly code: TextSetting;
  remove(): Saving;
}

/** An attribute needs a value, so a new handler waits here until it has its code. */
export interface NewHandler {
  /** Such as `on:click.prevent`. Empty while there is none. */
  name: string;
}

export function handlerRows(document: OpenDocument, node: TemplateNode, added: NewHandler): HandlerRow[] {
  const written = node.attributes.map(({ name }) => name).filter((name) => name.startsWith('on:'));
  const names = added.name && !written.includes(added.name) ? [...written, added.name] : written;
  return names.map((name) => handlerRow(document, node, name, added));
}

/** The name of a handler that was being made when its node was left, if its code is still a draft. */
export function unwrittenHandler(node: TemplateNode): string {
  const isUnwritten = (name: string): boolean => name.startsWith('on:') && !attributeOf(node, name);
  return [...attributeKeys(node)].find(([name, key]) => isUnwritten(name) && hasDraft(key))?.[0] ?? '';
}

export function nextHandlerName(node: TemplateNode): string {
  const isFree = (event: string): boolean => !node.attributes.some(({ name }) => name.split('.')[0] === `on:${event}`);
  return `on:${eventsFor(node.name).find(isFree) ?? 'event'}`;
}

const partsOf = (name: string): string[] => name.slice('on:'.length).split('.');

function handlerRow(document: OpenDocument, node: TemplateNode, name: string, added: NewHandler): HandlerRow {
  const [key, value] = [attributeKey(node, name), attributeOf(node, name)];
  const [event = '', ...modifiers] = partsOf(name);
  /** It starts from the name as it is by then, since an earlier change may still be on its way. */
  const reword = async (change: (parts: string[]) => string[], typing?: Typing): Saving => {
    let taken: string | undefined;
    const problem = await editQuietly((latest) => {
      const now = nodeById(mapNodeId(node.id, document.nodes, latest.nodes), latest.nodes);
      const written = now?.attributes.find((other) => other.name.startsWith('on:') && !attributeOf(node, other.name));
      const from = value ? mapAttributeName(name, node, now) : (written?.name ?? name);
      const to = `on:${change(partsOf(from)).join('.')}`;
      if (!now || to === from) return [];
      if (attributeOf(now, to)) taken = to;
      else if (attributeOf(now, from)) return [{ type: 'renameAttribute', node: now.id, name: from, to }];
      else {
        attributeKeys(now).set(to, key).delete(from);
        added.name = to;
      }
      return [];
    }, typing);
    return taken ? refuseTwin(taken) : problem;
  };
  const write = async (code: string, typing?: Typing): Saving => {
    const edits = [...newState(document, code), attributeEdit(node, name, code ? { expression: code } : null)];
    const problem = await editQuietly(code || value ? edits : [], typing);
    if (!problem && !value) added.name = '';
    return problem;
  };
  const { suggestions: variables, ...picking } = picker(node);
  return {
    key,
    name,
    event: {
      key: `${key} event`,
      label: 'Event',
      value: event,
      isCode: true,
      waits: true,
      suggestions: suggesting(eventsFor(node.name)),
      save: (to, typing) =>
        to.trim() ? reword((parts) => parts.with(0, to.trim()), typing) : refuse('Name an event, such as `click`.'),
    },
    modifiers: [...new Set([...FLAGS, ...(event.startsWith('key') ? KEYS : []), ...modifiers])].map((modifier) => ({
      key: modifier,
      label: modifier,
      value: modifiers.includes(modifier),
      save: (isOn) =>
        reword((parts) => [...parts.filter((part, at) => at === 0 || part !== modifier), ...(isOn ? [modifier] : [])]),
    })),
    code: {
      ...picking,
      key: `${key} code`,
      label: 'Handler',
      value: sourceOf(value),
      placeholder: '$.open = !$.open',
      suggestions: () => [...functionsOf(document), ...variables()],
      save: (code, typing) => write(code.trim(), typing),
    },
    remove: () => write(''),
  };
}

/** What a member of `$` must start as, for the code that follows it to work. With nothing, a count would be NaN. */
function startFor(change: SyntaxNode, code: string): Json | undefined {
  const textOf = (node: SyntaxNode | null | undefined): string => code.slice(node?.from ?? 0, node?.to ?? 0);
  const operator = textOf(change.getChild('UpdateOp') ?? change.getChild('ArithOp'));
  const isText = !!(change.getChild('String') ?? change.getChild('TemplateString'));
  if (change.name === 'MemberExpression')
    return ADDING.includes(textOf(change.lastChild)) && change.parent?.name === 'CallExpression' ? [] : undefined;
  if (operator === '+' || operator === '+=') return isText ? '' : 0;
  return /^(?:\+\+|--|[-*/%]+=?)$/.test(operator) ? 0 : undefined;
}

/** State for each member of `$` that a handler counts with or adds to, and that the module has no value for. */
function newState({ defaults, fields }: OpenDocument, code: string): Edit[] {
  const [written, starts] = [new Set<string>(), new Map<string, Json>()];
  typescriptLanguage.parser.parse(code).iterate({
    enter({ node, from, to }) {
      const [name, { parent }] = [code.slice(from + 2, to), node];
      if (node.name !== 'MemberExpression' || !code.startsWith('$.', from) || !isIdentifier(name) || !parent) return;
      const isTarget = parent.name === 'AssignmentExpression' && parent.from === from;
      const start = parent.name === 'AssignmentExpression' && !isTarget ? undefined : startFor(parent, code);
      if (start !== undefined) starts.set(name, start);
      if (isTarget || Array.isArray(start) || /^(?:\+\+|--)|(?:\+\+|--)$/.test(code.slice(parent.from, parent.to)))
        written.add(name);
    },
  });
  const hasValue = (name: string): boolean =>
    Object.hasOwn(defaults, name) || fields.some((field) => field.name === name);
  return [...starts].flatMap(([name, value]) =>
    written.has(name) && !hasValue(name) ? { type: 'setDefault', name, value } : [],
  );
}

/** The functions that the module's scripts declare at their top. */
function functionsOf({ fences }: OpenDocument): Suggestion[] {
  return fences
    .filter(({ section }) => section === 'scripts')
    .flatMap(({ text }) => {
      const script = typescriptLanguage.parser.parse(text).topNode;
      const declaring = script.getChildren('VariableDeclaration').filter((node) => node.getChild('ArrowFunction'));
      return [...script.getChildren('FunctionDeclaration'), ...declaring]
        .flatMap((node) => node.getChild('VariableDefinition') ?? [])
        .map(({ from, to }) => ({ text: text.slice(from, to), detail: 'function' }));
    });
}
