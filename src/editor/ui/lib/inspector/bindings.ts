import type { Edit, OpenDocument } from '../../../protocol/api.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { summaryOf } from '../nodes.ts';
import { attributeEdit, attributeOf, editQuietly, keyIn, sourceOf } from './edits.ts';
import { blankOf, type ExpectedType, plainType, typeName } from './expected-type.ts';
import type { Saving, Suggestion, Typing } from './setting.ts';
import { picker, type ValueRow } from './values.ts';
import { isIdentifier } from './variables.ts';

/** What can be bound on a node, each with the type of its data. */
function bindable(node: TemplateNode): Map<string, ExpectedType> {
  if (node.kind === 'module') {
    const { fields = [], undeclared = [] } = summaryOf(node.name) ?? {};
    return new Map<string, ExpectedType>([
      ...fields.map((field) => [field.name, field] as const),
      ...undeclared.map((name) => [name, plainType('any')] as const),
    ]);
  }
  const only = (name: string, type: string) => new Map([[name, plainType(type)]]);
  if (node.name === 'select') return only('value', attributeOf(node, 'multiple') ? 'array' : 'string');
  if (node.name === 'textarea') return only('value', 'string');
  if (node.name !== 'input') return new Map();

  const written = attributeOf(node, 'type');
  const type = written && 'literal' in written ? `${written.literal}`.toLowerCase() : 'text';
  if (type === 'checkbox') return only('checked', 'boolean').set('group', plainType('array'));
  if (type === 'radio') return only('group', 'string');
  if (['file', 'submit', 'button', 'reset', 'image'].includes(type)) return new Map();
  return only('value', type === 'number' || type === 'range' ? 'number' : 'string');
}

/** A row for each thing that is bound, or could be. */
export function bindingRows(document: OpenDocument, node: TemplateNode): ValueRow[] {
  const shapes = bindable(node);
  const bound = node.attributes
    .filter(({ name }) => name.startsWith('bind:'))
    .map(({ name }) => name.slice('bind:'.length));
  return [...new Set([...shapes.keys(), ...bound])].map((name) =>
    bindingRow(document, node, name, shapes.get(name) ?? plainType('any')),
  );
}

function bindingRow(document: OpenDocument, node: TemplateNode, name: string, shape: ExpectedType): ValueRow {
  const label = `bind:${name}`;
  const [key, value] = [keyIn(node, label), attributeOf(node, label)];
  const { suggestions: variables, ...picking } = picker(node, shape);
  const isVariable = (text: string): boolean => node.variables.some((variable) => variable.name === text);
  const hasState = (state: string): boolean =>
    Object.hasOwn(document.defaults, state) || document.fields.some((field) => field.name === state);

  /** `draft` and `$.draft` both name a piece of state. */
  const stateIn = (code: string): string | undefined => {
    const state = code.startsWith('$.') ? code.slice(2) : code;
    return isIdentifier(state) && !state.startsWith('$') && !isVariable(code) ? state : undefined;
  };
  const suggestions = (typed: string): Suggestion[] => {
    const writable = variables().filter(
      ({ text }) => /^\$(store)?\./.test(text) || isVariable(text.split('.')[0] ?? ''),
    );
    const state = stateIn(typed.trim());
    return state && !hasState(state) ? [...writable, { text: `$.${state}`, detail: 'new state' }] : writable;
  };
  const save = (typed: string, typing?: Typing): Saving => {
    const code = typed.trim();
    if (!code) return editQuietly([attributeEdit(node, label, null)], typing);
    const state = stateIn(code);
    const edits: Edit[] = [];
    if (state && !hasState(state)) edits.push({ type: 'setDefault', name: state, value: blankOf(shape) });
    // The binding takes the place of a plain value. That is renamed last, since a literal cannot be bound.
    const replaces = !value && attributeOf(node, name) !== undefined;
    edits.push(attributeEdit(node, replaces ? name : label, { expression: state ? `$.${state}` : code }));
    if (replaces) edits.push({ type: 'renameAttribute', node: node.id, name, to: label });
    return editQuietly(edits, typing);
  };
  const placeholder = 'Pick state, or name a new one';
  return {
    key,
    label,
    note: typeName(shape),
    isSet: value !== undefined,
    isExpression: true,
    expression: { ...picking, key, label, value: sourceOf(value), placeholder, suggestions, save },
    clear: value && { verb: 'Remove', run: () => save('') },
  };
}
