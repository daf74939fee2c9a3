import { KEYWORDS } from '../../../schema/read/keywords.ts';
import type { Json } from '../../protocol/files.ts';
import type { FieldPath } from '../../protocol/module.ts';
import type { DataDocument } from '../data/document.ts';
import { refuse } from '../refuse.ts';
import { isForItems, STRUCTURE, typeOf } from './field-type.ts';
import { grow, indexFor, keysOfField, tidy } from './keys.ts';

export function setKeyword(document: DataDocument, path: FieldPath, keyword: string, value: Json | undefined): void {
  if (STRUCTURE.includes(keyword) || (value !== undefined && !KEYWORDS.has(keyword))) {
    refuse(`\`${keyword}\` is not a keyword that can be set.`, 'Use one such as `default` or `description`.');
  }
  const keys = keysOfField(document, path);
  const type = typeOf(document.get(keys));
  const isInItems = type.list && isForItems(keyword) && document.get([...keys, keyword]) === undefined;
  const owner = isInItems ? [...keys, 'items'] : keys;
  if (value !== undefined) {
    grow(document, keys);
    grow(document, owner);
    document.set([...owner, keyword], value, indexFor(document, owner, keyword));
  } else if (document.get([...owner, keyword]) !== undefined) {
    document.remove([...owner, keyword]);
    tidy(document, keys, type);
  }
}
