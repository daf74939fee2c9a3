import type { Json } from '../../../protocol/files.ts';
import type { Field } from '../../../protocol/module.ts';
import type { Content, TemplateNode, WrittenValue } from '../../../protocol/template.ts';
import { attributeKey, nodeWithKey } from '../drafts/keys.ts';
import { builtInOf } from '../nodes.ts';
import type { TreeSetting } from '../samples/tree.ts';
import { state } from '../state.ts';
import { attributeEdit, attributeOf, editQuietly, keyIn, sourceOf } from './edits.ts';
import { blankOf, type ExpectedType, isRequired, kindOf, plainType, typeName } from './expected-type.ts';
import { isSwitch, valuesFor } from './html.ts';
import { controlOf, type LiteralControl, type LiteralSetting } from './literals.ts';
import { askForText } from './requests.ts';
import { refuse, type Saving, suggesting, type TextSetting, type Typing } from './setting.ts';
import { suggestVariables, variablesAt } from './variables.ts';

/** What `m.inspector.value` shows: an argument, an attribute, a text or a piece of state. */
export interface ValueRow {
  readonly key: string;
  readonly label: string;
  /** A remark beside the label, such as the value's type. */
  readonly note?: string | undefined;
  readonly description?: string | undefined;
  readonly isRequired?: boolean | undefined;
  readonly isSet?: boolean | undefined;
  readonly isExpression?: boolean | undefined;
  readonly control?: LiteralControl | undefined;
  readonly tree?: TreeSetting | undefined;
  readonly expression?: TextSetting | undefined;
  /** Replaces the expression with a blank, which its control cannot be changed to. */
  readonly toBlank?: (() => Saving) | undefined;
  readonly rename?: TextSetting | undefined;
  readonly clear?: { readonly verb: 'Reset' | 'Remove'; run(): Saving } | undefined;
}

const pathsAt = (node: TemplateNode) =>
  state.document ? variablesAt(state.document, node, state.sample?.data ?? {}) : new Map<string, Json>();

/** What makes a text setting a picker of the variables at a node. */
export function picker(node: TemplateNode, wanted?: ExpectedType) {
  return {
    isCode: true,
    waits: true,
    completesNames: true,
    placeholder: 'Search variables, or type JavaScript',
    suggestions: () => suggestVariables(pathsAt(node), wanted),
  } satisfies Partial<TextSetting>;
}

/** Saved as it stands, such code could be read back as a literal, which has another control. */
const MAY_BE_LITERAL = /^\s*(?:[-\d."'`([{]|(?:true|false|null)\s*$)/;

/** Whether code is only a part of a variable's name, typed to find it. */
function isSearch(node: TemplateNode, code: string): boolean {
  const paths = [...pathsAt(node).keys()];
  return !paths.includes(code) && paths.some((path) => path.toLowerCase().includes(code.toLowerCase()));
}

export function literalRow(literal: LiteralSetting): ValueRow {
  const control = controlOf(literal);
  const { key, label } = literal;
  return Object.keys(control).length > 0 ? { key, label, control } : { key, label, tree: literal };
}

type Details = Omit<LiteralSetting, 'value' | 'save'>;
type Write = (value: WrittenValue | null, typing?: Typing) => Saving;

function valueRow(node: TemplateNode, details: Details, value: WrittenValue | undefined, write: Write): ValueRow {
  const { key, label, shape = plainType('any') } = details;
  // No literal is a function or a promise.
  const isOnlyCode = kindOf(shape) === 'function' || builtInOf(node)?.name === 'await';
  const literal = literalRow({
    ...details,
    key: `${key} literal`,
    written: value,
    value: value && 'literal' in value ? value.literal : undefined,
    save: (literal, typing) => write(literal === undefined ? null : { literal }, typing),
  });
  return {
    ...literal,
    key,
    isSet: value !== undefined,
    isExpression: isOnlyCode || (value !== undefined && 'expression' in value),
    toBlank: isOnlyCode ? undefined : () => write({ literal: blankOf(shape) }),
    expression: {
      ...picker(node, shape),
      key: `${key} expression`,
      waits: isOnlyCode || ((code) => MAY_BE_LITERAL.test(code) || isSearch(node, code)),
      label,
      isRequired: details.isRequired,
      value: sourceOf(value),
      save: (code, typing) => write(code.trim() ? { expression: code.trim() } : null, typing),
    },
  };
}

const writing =
  (node: TemplateNode, name: string): Write =>
  (value, typing) =>
    editQuietly([attributeEdit(node, name, value)], typing);

/** An argument that the called module declares or, with no field, only reads. */
export function argumentRow(node: TemplateNode, name: string, field?: Field): ValueRow {
  const [value, write] = [attributeOf(node, name), writing(node, name)];
  const required = field !== undefined && isRequired(field);
  const details = { key: keyIn(node, `${node.name} ${name}`), label: name, shape: field, isRequired: required };
  const description = field?.keywords.description;
  return {
    ...valueRow(node, { ...details, dropsEmpty: !required }, value, write),
    isRequired: required,
    note: field && kindOf(field) !== 'enum' ? typeName(field) : undefined,
    description: typeof description === 'string' ? description : undefined,
    clear: value && !required ? { verb: 'Reset', run: () => write(null) } : undefined,
  };
}

export function attributeRow(node: TemplateNode, name: string): ValueRow {
  const write = writing(node, name);
  const key = attributeKey(node, name);
  const shape = isSwitch(name) ? plainType('boolean') : undefined;
  const suggestions = suggesting(valuesFor(node.name, name));
  return {
    ...valueRow(node, { key, label: name, shape, suggestions }, attributeOf(node, name), write),
    rename: {
      key: `${key} name`,
      label: `Name of ${name}`,
      value: name,
      waits: true,
      save: (to, typing) => rename(node, name, to.trim(), typing),
    },
    clear: { verb: 'Remove', run: () => write(null) },
  };
}

export const refuseTwin = (name: string): Saving => refuse(`It has \`${name}\` already.`);

function rename(node: TemplateNode, name: string, to: string, typing?: Typing): Saving {
  if (to !== name && attributeOf(node, to)) return refuseTwin(to);
  return editQuietly([{ type: 'renameAttribute', node: node.id, name, to }], typing);
}

const PUG_TEXT = 'This is Pug text: #{…}, #[…] and HTML in it are run.';

export function textRow(node: TemplateNode): ValueRow {
  const { content } = node;
  const setContent = (next: Content | null, typing?: Typing) =>
    editQuietly([{ type: 'setContent', node: node.id, content: next }], typing);
  const isPug = content !== undefined && 'pug' in content;
  const value = isPug ? { literal: content.pug } : content;
  const write: Write = (next, typing) => {
    if (next && 'expression' in next) return setContent(next, typing);
    const text = withoutNewBlankLines(`${next?.literal ?? ''}`, value && 'literal' in value ? value.literal : '');
    if (text) return setContent(typing?.syntax === PUG_TEXT ? { pug: text } : { literal: text }, typing);
    return setContent(node.kind === 'text' ? { literal: '' } : null, typing);
  };
  const key = keyIn(node, 'content');
  const details = { key, label: 'Text', type: 'lines', syntax: isPug ? PUG_TEXT : undefined } as const;
  const row = valueRow(node, details, value, write);
  const again = (): TextSetting | undefined => {
    const now = nodeWithKey(key);
    return now && textRow(now).control?.entry;
  };
  // The canvas types into the same draft, whichever tab the inspector shows.
  return { ...row, control: { entry: { ...(row.control?.entry as TextSetting), again, reveal: askForText } } };
}

/** A page shows nothing for a blank line at the start or the end of a text, and the file would get an empty `|` for it. */
function withoutNewBlankLines(text: string, old: string): string {
  return [/^\s*\n/, /\n\s*$/].reduce((kept, edge) => (edge.test(old) ? kept : kept.replace(edge, '')), text);
}
