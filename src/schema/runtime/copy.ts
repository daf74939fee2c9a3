import { isDate, parseDate } from './dates.ts';
import type { Program } from './program.ts';
import { chosenShape, fixedShape } from './resolve.ts';
import { ANYTHING, fieldRule, hasType, isOpen, itemRule, type Rule } from './rule.ts';
import type { Run } from './run.ts';
import { type Data, getField, isPlainObject, MAX_DEPTH, setField, TooDeep } from './values.ts';

export type Copy = (data: unknown, depth: number, run: Run) => unknown;
export type CopyFields = (data: Data, depth: number, run: Run) => Data;

/** How one declared field is copied. */
export interface FieldCopy {
  readonly name: string;
  /** Whether every object has this name, as with `constructor`. */
  readonly inherited: boolean;
  readonly fallback: unknown;
  /** Whether `copy` gives back whatever is not an object. */
  readonly keepsScalars: boolean;
  readonly copy: Copy;
}

export type FieldCopier = (fields: readonly FieldCopy[]) => CopyFields;

const loopOverFields: FieldCopier = (fields) => (data, depth, run) => {
  const value: Data = {};
  for (const { name, inherited, fallback, copy } of fields) {
    let field = inherited ? getField(data, name) : data[name];
    if (field === undefined) field = fallback;
    if (field !== undefined) value[name] = copy(field, depth + 1, run);
  }
  return value;
};

function takesDate(shape: Rule): boolean {
  return hasType(shape, 'date') && !hasType(shape, 'string');
}

/** Makes `value` out of `data`: declared fields only, defaults filled in. What has the wrong type stays as it is. */
export class Copier {
  readonly #program: Program;
  readonly #fieldCopier: FieldCopier;
  readonly #copies = new WeakMap<Rule, Copy>();

  constructor(program: Program, fieldCopier: FieldCopier = loopOverFields) {
    this.#program = program;
    this.#fieldCopier = fieldCopier;
  }

  of(rule: Rule = ANYTHING): Copy {
    let copy = this.#copies.get(rule);
    if (!copy) {
      const shape = fixedShape(rule, this.#program);
      copy = shape ? this.#ofShape(shape, this.#fieldCopier) : this.#ofBranches(rule);
      this.#copies.set(rule, copy);
    }
    return copy;
  }

  /** The shape is new for each value, and so not worth compiling. */
  #ofBranches(rule: Rule): Copy {
    return (data, depth, run) => {
      const shape = chosenShape(rule, run, () => data);
      return this.#ofShape(shape, loopOverFields)(data, depth, run);
    };
  }

  #ofShape(shape: Rule, fieldCopier: FieldCopier): Copy {
    const wantsDate = takesDate(shape);
    const copyList = (!shape.types || hasType(shape, 'array')) && this.#ofList(shape);
    const copyObject = (!shape.types || hasType(shape, 'object')) && this.#ofObject(shape, fieldCopier);
    return (data, depth, run) => {
      if (typeof data !== 'object') return wantsDate && typeof data === 'string' ? (parseDate(data) ?? data) : data;
      if (data === null) return data;
      if (depth > MAX_DEPTH && !isDate(data)) throw new TooDeep();
      if (Array.isArray(data)) return copyList ? copyList(data, depth, run) : data;
      return copyObject && !(wantsDate && isDate(data)) ? copyObject(data as Data, depth, run) : data;
    };
  }

  #ofList(shape: Rule): (data: readonly unknown[], depth: number, run: Run) => unknown[] {
    const places = shape.prefixItems?.length ?? 0;
    let copyItem: Copy | undefined;
    return (data, depth, run) => {
      copyItem ??= this.of(itemRule(shape, places));
      const list = new Array<unknown>(data.length);
      for (let index = 0; index < list.length; index++) {
        list[index] = (index < places ? this.of(itemRule(shape, index)) : copyItem)(data[index], depth + 1, run);
      }
      return list;
    };
  }

  #fieldCopy(name: string, rule: Rule): FieldCopy {
    const shape = fixedShape(rule, this.#program);
    const keepsScalars = shape !== undefined && !takesDate(shape);
    return { name, inherited: name in Object.prototype, fallback: rule.default, keepsScalars, copy: this.of(rule) };
  }

  #ofObject(shape: Rule, fieldCopier: FieldCopier): CopyFields {
    const open = isOpen(shape);
    const { properties = {} } = shape;
    const hasOthers =
      open || Boolean(shape.patternProperties || shape.required?.length) || shape.additionalProperties !== undefined;
    let copyFields: CopyFields | undefined;
    return (data, depth, run) => {
      // Nothing says which fields of a `File` or a `Map` matter.
      if (open && !isPlainObject(data)) return data;
      // Made on first use, as a model may contain itself.
      copyFields ??= fieldCopier(Object.entries(properties).map(([name, rule]) => this.#fieldCopy(name, rule)));
      const value = copyFields(data, depth, run);
      if (!hasOthers) return value;
      for (const name of Object.keys(data)) {
        if (Object.hasOwn(properties, name) || data[name] === undefined) continue;
        const rule = fieldRule(shape, name);
        // A field that is forbidden stays, for the check to find.
        if (rule || open || shape.additionalProperties === false) {
          setField(value, name, this.of(rule)(data[name], depth + 1, run));
        }
      }
      return value;
    };
  }
}
