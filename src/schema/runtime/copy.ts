/*
 * Validation gives back a copy of the data, and checks that copy. For each rule, `Copier` builds one function that
 * copies a value of that rule, out of the functions for its fields and items. They are built when first used, since a
 * model may contain itself. A union has no one set of fields, so its function is built again for each value.
 */

import { isDate, parseDate } from './dates.ts';
import { isFile } from './files.ts';
import { chosenRule, fixedRule, type Verdict } from './resolve.ts';
import { ANYTHING, fieldRule, hasType, isOpen, itemRule, type Rule } from './rule.ts';
import type { ValidationRun } from './run.ts';
import type { Validator } from './validator.ts';
import { type DataObject, getField, isObject, isPlainObject, MAX_DEPTH, setField, TooDeep } from './values.ts';

export type Copy = (data: unknown, depth: number, run: ValidationRun) => unknown;
export type CopyFields = (data: DataObject, depth: number, run: ValidationRun) => DataObject;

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
  const value: DataObject = {};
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
  readonly #validator: Validator;
  readonly #fieldCopier: FieldCopier;
  readonly #copies = new WeakMap<Rule, Copy>();

  constructor(validator: Validator, fieldCopier: FieldCopier = loopOverFields) {
    this.#validator = validator;
    this.#fieldCopier = fieldCopier;
  }

  of(rule: Rule = ANYTHING): Copy {
    let copy = this.#copies.get(rule);
    if (!copy) {
      const shape = fixedRule(rule, this.#validator);
      copy = shape ? this.#ofShape(shape, this.#fieldCopier) : this.#ofBranches(rule);
      this.#copies.set(rule, copy);
    }
    return copy;
  }

  /**
   * The shape is new for each value, and so not worth compiling. A union judges the data as it came, since dropping a
   * field can make it fit other branches.
   */
  #ofBranches(rule: Rule): Copy {
    return (data, depth, run) => {
      const verdicts: Verdict[] = [];
      const shape = chosenRule(rule, run, {
        readAs: () => data,
        has: (name) => isObject(data) && getField(data, name) !== undefined,
        onVerdict: (verdict) => verdicts.push(verdict),
      });
      const copy = this.#ofShape(shape, loopOverFields)(data, depth, run);
      if (!Object.is(copy, data)) for (const { branch, found } of verdicts) run.remember(branch, copy, found);
      return copy;
    };
  }

  #ofShape(shape: Rule, fieldCopier: FieldCopier): Copy {
    const wantsDate = takesDate(shape);
    const wantsFile = hasType(shape, 'file') && !hasType(shape, 'object');
    const copyList = (!shape.types || hasType(shape, 'array')) && this.#ofList(shape);
    const copyObject = (!shape.types || hasType(shape, 'object')) && this.#ofObject(shape, fieldCopier);
    return (data, depth, run) => {
      if (typeof data !== 'object') return wantsDate && typeof data === 'string' ? (parseDate(data) ?? data) : data;
      if (data === null) return data;
      if (depth > MAX_DEPTH && !isDate(data)) throw new TooDeep();
      // An app that cleans up after a failed form must not find a `path` there that a visitor has made up.
      if (wantsFile && !isFile(data) && isObject(data)) return {};
      if (Array.isArray(data)) return copyList ? copyList(data, depth, run) : data;
      return copyObject && !(wantsDate && isDate(data)) ? copyObject(data as DataObject, depth, run) : data;
    };
  }

  #ofList(shape: Rule): (data: readonly unknown[], depth: number, run: ValidationRun) => unknown[] {
    const prefixLength = shape.prefixItems?.length ?? 0;
    let copyItem: Copy | undefined;
    return (data, depth, run) => {
      copyItem ??= this.of(itemRule(shape, prefixLength));
      const list = new Array<unknown>(data.length);
      for (let index = 0; index < list.length; index++) {
        list[index] = (index < prefixLength ? this.of(itemRule(shape, index)) : copyItem)(data[index], depth + 1, run);
      }
      return list;
    };
  }

  #fieldCopy(name: string, rule: Rule): FieldCopy {
    const shape = fixedRule(rule, this.#validator);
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
      if (open && (!isPlainObject(data) || isFile(data))) return data;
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
