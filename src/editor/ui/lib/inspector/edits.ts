import type { Edit, OpenDocument } from '../../../protocol/api.ts';
import type { NodeId, TemplateNode, WrittenValue } from '../../../protocol/template.ts';
import { mapNodeId } from '../map-node-id.ts';
import { edit } from '../session.ts';
import { state } from '../state.ts';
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
  node.attributes.find((attribute) => attribute.name === name)?.value;

/** Writes a value as JavaScript. */
export const sourceOf = (value: WrittenValue | undefined): string =>
  value === undefined ? '' : 'expression' in value ? value.expression : JSON.stringify(value.literal);

let keyed: { document: OpenDocument | null; id: NodeId; key: number } = { document: null, id: '', key: 0 };

/** The key of a setting of the selected node. It outlasts a change of the node's id, and so its control keeps the focus. */
export function keyIn({ id }: TemplateNode, part: string): string {
  const [before, document] = [keyed.document, state.document];
  const isSame =
    before &&
    document &&
    before.file.id === document.file.id &&
    (id === keyed.id || id === mapNodeId(keyed.id, before.nodes, document.nodes));
  keyed = { document, id, key: keyed.key + Number(!isSame) };
  return `${keyed.key} ${part}`;
}
