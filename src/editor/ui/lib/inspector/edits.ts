import type { Edit } from '../../../protocol/api.ts';
import type { Problem } from '../../../protocol/files.ts';
import type { TemplateNode, Value } from '../../../protocol/template.ts';
import { edit } from '../session.ts';
import { state } from '../state.ts';
import type { Typing } from './setting.ts';

/** A refusal is given back for the control to show, and makes no toast. */
export function editQuietly(edits: readonly Edit[], typing?: Typing): Promise<Problem | undefined> {
  return edit(edits, { ...typing, quiet: true });
}

export const attributeEdit = (node: TemplateNode, name: string, value: Value | null): Edit => ({
  type: 'setAttribute',
  node: node.id,
  name,
  value,
});

export const attributeOf = (node: TemplateNode, name: string): Value | undefined =>
  node.attributes.find((attribute) => attribute.name === name)?.value;

/** As JavaScript. */
export const sourceOf = (value: Value | undefined): string =>
  value === undefined ? '' : 'expression' in value ? value.expression : JSON.stringify(value.literal);

export const keyIn = (node: TemplateNode, part: string): string => `${state.document?.file.id} ${node.id} ${part}`;
