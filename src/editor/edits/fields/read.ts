import { type DataSource, readMapping } from '../../../schema/data.ts';
import { TOP_KEYWORDS } from '../../../schema/read/keywords.ts';
import { fieldName } from '../../../schema/read/rules.ts';
import { type DataNode, type MappingEntry, plainValue } from '../../../schema/syntax/tree.ts';
import type { Json } from '../../protocol/files.ts';
import type { Field, FieldPath } from '../../protocol/module.ts';
import { isForItems, keywordsOf, STRUCTURE, siblingIn, typeOf } from './field-type.ts';

/** The fields of a Model or an Attributes fence as they are written, even if their keywords do not agree. */
export function readFields(source: DataSource): Field[] {
  const entries = readMapping(source).entries.filter(({ key }) => !TOP_KEYWORDS.includes(key));
  return withSiblingTypes(entries.map((entry) => fieldOf(entry, [], undefined)));
}

/** A field with no type of its own takes that of the field that it is compared with. */
function withSiblingTypes(fields: readonly Field[]): Field[] {
  return fields.map((field) => {
    const names = field.type === 'any' ? Object.entries(field.keywords).map((entry) => siblingIn(...entry)) : [];
    const sibling = fields.find(({ name }) => names.includes(name));
    return sibling ? { ...field, type: sibling.type } : field;
  });
}

function fieldOf({ key, at, value }: MappingEntry, parent: FieldPath, required: Json | undefined): Field {
  const name = fieldName(key);
  const path = [...parent, name];
  const written = plainValue(value) as Json;
  const { type, list } = typeOf(written);
  const own = keywordsOf(written);
  const ofItems = Object.entries(list ? keywordsOf(own.items) : {}).filter(([keyword]) => isForItems(keyword));
  const keywords = Object.fromEntries([...Object.entries(own), ...ofItems].filter(([k]) => !STRUCTURE.includes(k)));
  const properties = child(list ? child(value, 'items') : value, 'properties');
  const nested = properties?.kind === 'mapping' ? properties.entries : [];
  return {
    name,
    path,
    line: at.line,
    optional: name !== key || (Array.isArray(required) && !required.includes(name)),
    type,
    list,
    keywords,
    fields: withSiblingTypes(nested.map((entry) => fieldOf(entry, path, keywords.required))),
  };
}

function child(node: DataNode | undefined, key: string): DataNode | undefined {
  return node?.kind === 'mapping' ? node.entries.find((entry) => entry.key === key)?.value : undefined;
}

/** These fields and all within them. */
export function allFields(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => [field, ...allFields(field.fields)]);
}
