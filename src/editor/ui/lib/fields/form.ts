import type { Summary } from '../../../protocol/api.ts';
import type { FileStandIn } from '../../../protocol/file-stand-in.ts';
import type { Json } from '../../../protocol/files.ts';
import type { Field } from '../../../protocol/module.ts';

let made = 0;

/** What has been entered for a field, or for one item of a list. It outlasts changes to the model. */
export class EnteredValue {
  readonly id = ++made;
  readonly #fields = new Map<string, EnteredValue>();
  text = '';
  file: FileStandIn | undefined;
  isTouched = false;
  /** For a model within itself, which is shown only when asked for. */
  isOpen = false;
  items: EnteredValue[] | undefined;

  of({ name, type, list }: Field): EnteredValue {
    const key = JSON.stringify([name, type, list]);
    const draft = this.#fields.get(key) ?? new EnteredValue();
    this.#fields.set(key, draft);
    return draft;
  }
}

/** A part of the generated form. */
export interface FormField {
  readonly kind: 'input' | 'file' | 'checkbox' | 'select' | 'group' | 'closed' | 'list';
  readonly draft: EnteredValue;
  /** Its name in the model's errors. A blank row has none: blank rows close up. */
  readonly step: string | undefined;
  readonly field: Field;
  readonly label: string;
  /** For an item of a list, what has been entered for the whole list. */
  readonly list: EnteredValue | undefined;
  readonly parts: readonly FormField[];
  /** What a browser would post for it. Undefined if it is blank. */
  readonly posted: Json | undefined;
}

interface Scope {
  readonly models: readonly Summary[];
  /** The models around this place. */
  readonly trail: readonly string[];
}

export function partsOf(fields: readonly Field[], draft: EnteredValue, scope: Scope): FormField[] {
  return fields.map((field) => {
    const label = typeof field.keywords.title === 'string' ? field.keywords.title : field.name;
    const base = { draft: draft.of(field), step: field.name, field, label, list: undefined };
    return field.list ? listPart(base, scope) : singlePart(base, scope);
  });
}

export function bodyOf(parts: readonly FormField[]): { [name: string]: Json } {
  return Object.fromEntries(parts.flatMap(({ field, posted }) => (posted === undefined ? [] : [[field.name, posted]])));
}

type Base = Omit<FormField, 'kind' | 'parts' | 'posted'>;

function listPart(base: Base, scope: Scope): FormField {
  const { draft, field, label } = base;
  draft.items ??= scope.trail.includes(field.type) ? [] : [new EnteredValue()];
  const posted: Json[] = [];
  const parts = draft.items.map((item, index) => {
    const part = singlePart({ ...base, draft: item, label: `${label} ${index + 1}`, list: draft }, scope);
    // Checkboxes keep their places, so one that is not ticked counts too.
    if (part.kind === 'checkbox') return { ...part, step: String(posted.push(part.posted !== undefined) - 1) };
    return { ...part, step: part.posted === undefined ? undefined : String(posted.push(part.posted) - 1) };
  });
  return { ...base, kind: 'list', parts, posted: posted.length > 0 ? posted : undefined };
}

function singlePart(base: Base, { models, trail }: Scope): FormField {
  const { draft, field } = base;
  const fields = models.find(({ name }) => name === field.type)?.fields ?? field.fields;
  if (field.type === 'file') return { ...base, kind: 'file', parts: [], posted: draft.file };
  if (fields.length === 0) {
    const options = field.keywords.enum;
    const kind = Array.isArray(options) ? 'select' : field.type === 'boolean' ? 'checkbox' : 'input';
    const isOffered = !Array.isArray(options) || options.map(String).includes(draft.text);
    return { ...base, kind, parts: [], posted: draft.text.trim() !== '' && isOffered ? draft.text : undefined };
  }
  if (trail.includes(field.type) && !draft.isOpen && !base.list) {
    return { ...base, kind: 'closed', parts: [], posted: undefined };
  }
  const parts = partsOf(fields, draft, { models, trail: field.type === 'object' ? trail : [...trail, field.type] });
  const body = bodyOf(parts);
  return { ...base, kind: 'group', parts, posted: Object.keys(body).length > 0 ? body : undefined };
}
