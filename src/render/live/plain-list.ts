import { Need } from '../../flow/graph.ts';
import type { Reach } from '../../flow/reach.ts';
import { TAG } from '../../html/state-format.ts';
import { isContainer, primitiveJson } from './encode.ts';
import type { FieldFinder, SentField } from './fields.ts';
import { jsonText, needsNoEscape } from './json-text.ts';
import type { Origin } from './origin.ts';
import type { ProjectedObject } from './projected-object.ts';

// The rows of a long list are mostly plain data that nothing else on the page mentions. They need no `ProjectedObject`,
// which is there to merge several uses of an object and to keep its identity. So such a list is written straight to
// JSON, with the same fields as the projection would choose.
//
// That is a bet. It is lost at anything that is not plain: a class instance, a `toJSON`, an object that is met twice or
// that the browser assigns into another. It is also lost afterwards, if another value turns out to hold one of the
// list's objects. The text is then thrown away, and the projection copies the list as it does any other.

/** What a plain list needs of the projection. */
export interface ListOwner {
  readonly finder: FieldFinder;
  /** Notes that an object is within this list. It is false if the object is known already, or needs special care. */
  claim(object: object, list: PlainList): boolean;
}

/** What may stand ahead of a member, by what came before it. A string's closing quote waits for this, to save a join. */
const LEADS = ['{', ',{', '[', ',[', ',', '",'] as const;
const Lead = { object: 0, list: 2, afterValue: 4, afterString: 5 } as const;
const QUOTED_LEADS = LEADS.map((lead) => `${lead}"`);

const LIST_ENDS = ['', '', '[]', ',[]', ']', '"]'];
const OBJECT_ENDS = ['{}', ',{}', '', '', '}', '"}'];

/** Thrown where the bet is lost. */
const NOT_PLAIN = Symbol();

export class PlainList {
  readonly object: ProjectedObject;
  readonly reach: Reach;
  readonly origin: Origin;
  /** Set once the projection has taken the list back. Its claims then count for nothing. */
  isGivenUp = false;
  readonly #owner: ListOwner;

  constructor(object: ProjectedObject, reach: Reach, origin: Origin, owner: ListOwner) {
    this.object = object;
    this.reach = reach;
    this.origin = origin;
    this.#owner = owner;
  }

  /** The list as JSON, or undefined if it is not plain. */
  write(): string | undefined {
    try {
      return this.#list('', this.object.source as unknown[], this.reach, 0);
    } catch {
      // An error of the data's own comes again in the projection, which knows its path.
      return undefined;
    }
  }

  // Each of these adds to the text that it is given. `comma` is 1 where a comma must go first, and else 0.

  #list(before: string, items: readonly unknown[], reach: Reach, comma: number): string {
    const field = this.#owner.finder.sharedItemField(reach);
    if (!field) throw NOT_PLAIN;
    let text = before;
    let lead: number = Lead.list + comma;
    for (let index = 0; index < items.length; index++) {
      const isLeftOut = field.need === Need.nothing || !(index in items);
      const item = isLeftOut ? undefined : items[index];
      if (isPlainString(item, field)) {
        text = text + QUOTED_LEADS[lead] + item;
        lead = Lead.afterString;
        continue;
      }
      if (!isNested(item, field)) text = text + LEADS[lead] + (isLeftOut ? 'null' : leafText(item, field));
      else if (lead === Lead.afterValue) text = this.#nested(text, item, field.reach, 1);
      else text = this.#nested(text + LEADS[lead], item, field.reach, 0);
      lead = Lead.afterValue;
    }
    return text + LIST_ENDS[lead];
  }

  #object(before: string, source: Record<string, unknown>, reach: Reach, comma: number): string {
    const fields = this.#owner.finder.fieldsOf(source, reach, this.origin);
    let text = before;
    let lead: number = Lead.object + comma;
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index] as SentField;
      if (field.need === Need.nothing) continue;
      const value = source[field.key];
      if (value === undefined && !(field.key in source)) continue;
      if (isPlainString(value, field)) {
        text = text + labelOf(field, lead, 1) + value;
        lead = Lead.afterString;
        continue;
      }
      text += labelOf(field, lead, 0);
      text = isNested(value, field) ? this.#nested(text, value, field.reach, 0) : text + leafText(value, field);
      lead = Lead.afterValue;
    }
    return text + OBJECT_ENDS[lead];
  }

  #nested(before: string, value: object, reach: Reach, comma: number): string {
    const isList = Array.isArray(value);
    const isPlain = isList ? value.constructor === Array : value.constructor === Object && isContainer(value);
    if (!isPlain || reach.assignments.length > 0 || !this.#owner.claim(value, this)) throw NOT_PLAIN;
    return isList
      ? this.#list(before, value, reach, comma)
      : this.#object(before, value as Record<string, unknown>, reach, comma);
  }
}

function leafText(value: unknown, { need }: SentField): string {
  const json = need === Need.truth || (need === Need.falsy && value) ? !!value : primitiveJson(value);
  if (json === undefined) throw NOT_PLAIN;
  return jsonText(json);
}

/** Whether a value is sent as the string that it is, with nothing to escape. */
function isPlainString(value: unknown, { need }: SentField): value is string {
  return typeof value === 'string' && need > Need.falsy && value[0] !== TAG && needsNoEscape(value);
}

/** Whether the members of a value are needed. */
function isNested(value: unknown, { need }: SentField): value is object {
  return typeof value === 'object' && value !== null && need > Need.falsy && !(value instanceof Date);
}

/** All that stands between the value before and this field's, as one string. `quote` is 1 ahead of a string. */
function labelOf(field: SentField, lead: number, quote: number): string {
  field.labels ??= [];
  field.labels[2 * lead + quote] ??= [LEADS[lead], jsonText(field.key), quote ? ':"' : ':'].join('');
  return field.labels[2 * lead + quote] as string;
}
