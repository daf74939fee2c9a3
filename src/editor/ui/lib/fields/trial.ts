import type { OpenDocument, Summary } from '../../../protocol/api.ts';
import { FILE_KEY } from '../../../protocol/file-stand-in.ts';
import type { FileId } from '../../../protocol/files.ts';
import type { Field } from '../../../protocol/module.ts';
import { call, problemOf } from '../session.ts';
import { bodyOf, EnteredValue, type FormField, partsOf } from './form.ts';

/** What `m.fields.inputs` shows of a part of the form. */
export interface FormFieldView extends Looks, Actions {
  readonly error: string | undefined;
  readonly inputs: readonly FormFieldView[];
}

interface Looks {
  readonly key: string;
  readonly kind: FormField['kind'];
  readonly label: string;
  readonly title: string;
  readonly type: string;
  readonly text: string;
  readonly placeholder: string;
  readonly options: readonly string[];
  readonly hint: string | undefined;
}

interface Actions {
  readonly enter: (text: string) => void;
  readonly choose: (file: File | undefined) => void;
  /** Adds an item to a list, or opens a closed group. */
  readonly add: () => void;
  readonly remove: (() => void) | undefined;
}

/** The `$` of `m.fields.trial`. */
interface Shown {
  inputs: readonly FormFieldView[];
  /** The validated value, as JSON. */
  value: string;
  faults: number;
  /** The messages that belong to no input. */
  unplaced: readonly string[];
  /** Why the model cannot be tried. */
  problem: string | null;
}

const INPUT_TYPES: Readonly<Record<string, string>> = { date: 'date', time: 'time', 'date-time': 'datetime-local' };

/** A form made from the open model, and what the model says of it. */
export class Trial {
  readonly #shown: Shown;
  #file: FileId | undefined;
  #build: (draft: EnteredValue) => FormField[] = () => [];
  #draft = new EnteredValue();
  #errors = new Map<string, string>();
  #showsAll = false;
  #asked = 0;

  constructor(shown: Shown) {
    this.#shown = shown;
  }

  follow(document: OpenDocument | null, files: readonly Summary[]): void {
    if (document?.file.kind !== 'model') return;
    const { file, fields } = document;
    const models = files
      .filter(({ kind }) => kind === 'model')
      .map((one) => (one.id === file.id ? { ...one, fields } : one));
    const isAnother = this.#file !== file.id;
    this.#file = file.id;
    this.#build = (draft) => partsOf(fields, draft, { models, trail: [file.name] });
    if (isAnother) this.clear();
    else void this.#check();
  }

  /** Shows every message. Until this is called, only the inputs that were used show theirs. */
  showAll(): void {
    this.#showsAll = true;
    void this.#check();
  }

  clear(): void {
    this.#draft = new EnteredValue();
    this.#showsAll = false;
    void this.#check();
  }

  async #check(): Promise<void> {
    const [file, turn] = [this.#file, ++this.#asked];
    const parts = this.#build(this.#draft);
    this.#show(parts);
    if (file === undefined) return;
    try {
      const { value, errors } = await call('tryModel', { file, body: bodyOf(parts) });
      if (turn !== this.#asked) return;
      this.#errors = new Map(Object.entries(errors ?? {}));
      Object.assign(this.#shown, { value: JSON.stringify(value, null, 2), faults: this.#errors.size, problem: null });
    } catch (error) {
      if (turn !== this.#asked) return;
      this.#errors.clear();
      this.#shown.problem = problemOf(error).message;
    }
    this.#show(parts);
  }

  #show(parts: readonly FormField[]): void {
    const unplaced = new Map(this.#errors);
    const inputOf = (part: FormField, above: readonly string[] | undefined): FormFieldView => {
      const path = above && part.step !== undefined ? [...above, part.step] : undefined;
      const error = path && this.#errors.get(path.join('.'));
      if (path) unplaced.delete(path.join('.'));
      const inputs = part.parts.map((inner) => inputOf(inner, path));
      return {
        ...looksOf(part),
        ...this.#actionsOf(part),
        inputs,
        error: this.#showsAll || isUsed(part) ? error : undefined,
      };
    };
    this.#shown.inputs = Object.freeze(parts.map((part) => inputOf(part, [])));
    this.#shown.unplaced = this.#showsAll
      ? [...unplaced].map(([path, text]) => (path ? `\`${path}\`: ${text}` : text))
      : [];
  }

  #actionsOf({ draft, list }: FormField): Actions {
    const change = (target: EnteredValue, changes: Partial<EnteredValue>): void => {
      Object.assign(target, changes);
      void this.#check();
    };
    return {
      enter: (text) => change(draft, { text, isTouched: true }),
      // A model judges a file by these alone, so its content stays in the browser.
      choose: (file) =>
        change(draft, {
          file: file && { [FILE_KEY]: { name: file.name, type: file.type, size: file.size } },
          isTouched: true,
        }),
      add: () => change(draft, { isOpen: true, items: [...(draft.items ?? []), new EnteredValue()] }),
      remove: list && (() => change(list, { isTouched: true, items: list.items?.filter((item) => item !== draft) })),
    };
  }
}

function isUsed({ draft, parts }: FormField): boolean {
  return draft.isTouched || parts.some(isUsed);
}

function looksOf({ kind, draft, field, label, list }: FormField): Looks {
  const { description, enum: options, default: fallback } = field.keywords;
  return {
    key: `${draft.id} ${kind}`,
    kind,
    label,
    title: field.optional && !list ? `${label} (optional)` : label,
    type: inputTypeOf(field),
    text: draft.text,
    placeholder: fallback === undefined || typeof fallback === 'object' ? '' : String(fallback),
    options: Array.isArray(options) ? options.filter((option) => option !== null).map(String) : [],
    hint: typeof description === 'string' && !list ? description : undefined,
  };
}

/** Numbers and addresses are plain text here, so that the model, and not the browser, judges them. */
function inputTypeOf({ type, keywords: { format } }: Field): string {
  return INPUT_TYPES[String(format ?? type)] ?? 'text';
}
