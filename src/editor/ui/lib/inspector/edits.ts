import type { Edit } from '../../../protocol/api.ts';
import type { TemplateNode, WrittenValue } from '../../../protocol/template.ts';
import { edit } from '../session.ts';
import type { Saving, Typing } from './setting.ts';

/** A refusal is given back for the control to show, and makes no toast. */
export function editQuietly(edits: Parameters<typeof edit>[0], typing?: Typing): Saving {
  return edit(edits, { ...typing, quiet: true });
}

export const attributeEdit = (node: TemplateNode, name: string, value: WrittenValue | null): Edit => ({
  type: 'setAttribute',
  node: node.id,
  name,
  value,
});

export const attributeOf = (node: TemplateNode, name: string): WrittenValue | undefined =>
  name === 'id' && node.htmlId
    ? { literal: node.htmlId }
    : node.attributes.find((attribute) => attribute.name === name)?.value;

/** Writes a value as JavaScript. */
export const sourceOf = (value: WrittenValue | undefined): string =>
  value === undefined ? '' : 'expression' in value ? value.expression : JSON.stringify(value.literal);

export { keyIn } from '../drafts/keys.ts';
