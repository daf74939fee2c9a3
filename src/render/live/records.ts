import { type Json, OBJECT, type State, TAG } from '../../html/state-format.ts';
import type { SentField } from './fields.ts';
import { jsonText } from './json-text.ts';
import { PendingValue } from './pending.ts';
import { type FieldValues, ProjectedObject } from './projected-object.ts';

// Each marker in the HTML holds the id of a record, which is an index into the `records` of the state element. A record
// is a site's (`[key, values, prototypes]`), an instance's (`[module, data]`), or the HTML of a prototype.
//
// A record gets its id at once, as the marker needs it, but it is not complete until the render ends: an object in it
// is still empty then, since code that is rendered later may read more of its fields. So the table holds drafts, and
// `finish` turns them into JSON.

/**
 * An object from a module's Defaults. It is written in place, so that each instance in the browser gets its own copy.
 */
export class DefaultObject {
  readonly object: ProjectedObject;

  constructor(object: ProjectedObject) {
    this.object = object;
  }
}

/** JSON, in which objects from the server's data are not complete until the render ends. */
export type RecordDraft =
  Json | ProjectedObject | DefaultObject | PendingValue | undefined | RecordDraft[] | { [key: string]: RecordDraft };

const NOTHING: FieldValues = { fields: [], values: [] };

/** The table that markers point into. Equal records are kept once, so the rows of a list share theirs. */
export class Records {
  readonly #drafts: RecordDraft[];
  /** Set where the table is another's. These have their ids there, but stay out of it until `commit`. */
  readonly #held: Map<number, RecordDraft> | undefined;
  readonly #ids = new Map<string, number>();
  readonly #htmlIds = new Map<string, number>();

  constructor(host?: Records) {
    this.#drafts = host ? host.#drafts : [];
    this.#held = host && new Map();
  }

  add(draft: RecordDraft): number {
    const isHtml = typeof draft === 'string';
    const [ids, key] = isHtml ? [this.#htmlIds, draft] : [this.#ids, keyOf(draft)];
    return ids.get(key) ?? this.#addAs(key, draft, ids);
  }

  /** A record that is like no other, or that `replace` will fill in. */
  addApart(draft: RecordDraft): number {
    this.#held?.set(this.#drafts.length, draft);
    return this.#drafts.push(this.#held ? null : draft) - 1;
  }

  replace(id: number, draft: RecordDraft): void {
    if (this.#held) this.#held.set(id, draft);
    else this.#drafts[id] = draft;
  }

  commit(): void {
    for (const [id, draft] of this.#held ?? []) this.#drafts[id] = draft;
  }

  /**
   * The state as JSON. An object that is mentioned once is written in place. Any other goes into `objects`, and so keeps
   * its identity.
   */
  finish(modules: State['modules'], store: RecordDraft): string {
    countMentions([this.#drafts, store]);

    const objects: string[] = [];
    const indexes = new Map<ProjectedObject, number>();
    const write = (draft: RecordDraft): string => {
      if (typeof draft !== 'object' || draft === null) return jsonText(draft ?? null);
      if (draft instanceof ProjectedObject) return draft.mentions === 1 ? contentOf(draft) : share(draft);
      if (draft instanceof PendingValue) return jsonText(draft.json);
      if (draft instanceof DefaultObject) return write(draft.object);
      if (Array.isArray(draft)) return `[${joined(draft.map(write))}]`;
      return `{${joined(Object.keys(draft).map((key) => `${jsonText(key)}:${write(draft[key])}`))}}`;
    };
    const contentOf = ({ source, text, content: { fields, values } = NOTHING }: ProjectedObject): string => {
      if (text !== undefined) return text;
      if (Array.isArray(source)) return `[${joined(Array.from(source, (_item, index) => write(values[index])))}]`;
      let members = '';
      for (let index = 0; index < fields.length; index++) {
        if (values[index] === undefined) continue;
        members += `${members && ','}${jsonText((fields[index] as SentField).key)}:${write(values[index])}`;
      }
      return `{${members}}`;
    };
    const share = (object: ProjectedObject): string => {
      if (!indexes.has(object)) {
        const index = objects.push('') - 1;
        indexes.set(object, index);
        objects[index] = contentOf(object);
      }
      return `"${TAG}${OBJECT}${indexes.get(object)}"`;
    };

    const records = write(this.#drafts);
    const stored = store === undefined ? '' : `,"store":${write(store)}`;
    return `{"modules":${jsonText(modules)},"records":${records},"objects":[${joined(objects)}]${stored}}`;
  }

  #addAs(key: string, draft: RecordDraft, ids: Map<string, number>): number {
    const id = this.addApart(draft);
    ids.set(key, id);
    return id;
  }
}

/** `Array.join` would copy each text, and one of them may be most of the state. */
function joined(texts: readonly string[]): string {
  return texts.length === 0 ? '' : texts.reduce((all, text) => `${all},${text}`);
}

function countMentions(draft: RecordDraft): void {
  if (typeof draft !== 'object' || draft === null || draft instanceof PendingValue) return;
  // The browser reads a record once for each of its markers, so the objects that it names count as shared.
  if (draft instanceof ProjectedObject) mention(draft, 2);
  else if (draft instanceof DefaultObject) mention(draft.object, draft.object.mentions > 0 ? 0 : 1);
  else for (const member of Array.isArray(draft) ? draft : Object.values(draft)) countMentions(member);
}

function mention(object: ProjectedObject, times: number): void {
  const isFirst = object.mentions === 0;
  object.mentions += times;
  if (!isFirst) return;
  for (const value of (object.content ?? NOTHING).values) if (value instanceof ProjectedObject) mention(value, 1);
}

/** A text that is equal for drafts that will be written alike. What is completed later counts by its identity. */
function keyOf(draft: RecordDraft): string {
  // With its length ahead of it, a text needs no escaping.
  if (typeof draft === 'string') return `${draft.length}"${draft}`;
  if (typeof draft !== 'object' || draft === null) return `${draft ?? null}`;
  if (draft instanceof PendingValue) return `?${draft.id}`;
  if (draft instanceof DefaultObject) return keyOf(draft.object);
  if (draft instanceof ProjectedObject) return `#${draft.id}`;
  let members = '';
  if (Array.isArray(draft)) {
    for (const item of draft) members += `${keyOf(item)},`;
    return `[${members}]`;
  }
  for (const name of Object.keys(draft)) members += `${keyOf(name)}${keyOf(draft[name])},`;
  return `{${members}}`;
}
