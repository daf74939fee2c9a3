import { constantOf } from '../../compiler/constant.ts';
import { inputTypeOf } from '../../compiler/live/nodes/controls.ts';
import type { Element } from '../../compiler/tree.ts';

/** What a control writes to the data that it is bound to. */
export interface Written {
  /** The data must be able to hold some member of this type. */
  readonly type: string;
  readonly what: string;
  readonly fix: string;
}

const TEXT: Written = {
  type: 'string | Date',
  what: 'text',
  fix: 'Bind it to a text. For a number, give the input `type="number"`.',
};
const NUMBER: Written = {
  type: 'number',
  what: 'a number',
  fix: 'Bind it to a number. For digits that are a text, write `inputmode="numeric"` in place of the `type`.',
};
// A database may give a flag as 0 or 1.
const FLAG: Written = {
  type: 'boolean | number',
  what: 'a boolean',
  fix: 'Bind it to a boolean. For a list of the checked values, write `bind:group`.',
};
const CHOICE: Written = {
  type: 'string | number | boolean',
  what: 'the value that is chosen',
  fix: 'Bind it to a text, a number or a boolean. For a list, use checkboxes or `multiple`.',
};
const LIST: Written = {
  type: 'readonly any[]',
  what: 'a list',
  fix: 'Bind it to a list. For one value, use `bind:checked`, radio buttons or a `select` without `multiple`.',
};

/** Undefined where the kind of control is computed, and for a `bind:` that plain `check` refuses. */
export function writtenBy(node: Element, kind: string): Written | undefined {
  if (node.spreads.length > 0) return undefined;
  if (node.name === 'textarea' && kind === 'value') return TEXT;
  if (node.name === 'select' && kind === 'value') {
    const code = node.attributes.find(({ name }) => name === 'multiple')?.value;
    const multiple = code ? constantOf(code) : { value: false };
    return multiple && (multiple.value === false ? CHOICE : LIST);
  }
  const type = node.name === 'input' ? inputTypeOf(node) : undefined;
  if (type === undefined || type === 'file') return undefined;
  if (type === 'checkbox') return kind === 'checked' ? FLAG : kind === 'group' ? LIST : undefined;
  if (type === 'radio') {
    // It writes its `value` as that is, so a computed one may be an object.
    const isConstant = node.attributes.some(({ name, value }) => name === 'value' && constantOf(value));
    return kind === 'group' && isConstant ? CHOICE : undefined;
  }
  if (kind !== 'value') return undefined;
  return type === 'number' || type === 'range' ? NUMBER : TEXT;
}
