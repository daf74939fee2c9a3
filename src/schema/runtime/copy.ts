import { isDate, parseDate } from './dates.ts';
import type { Program } from './program.ts';
import { chosenShape, fixedShape } from './resolve.ts';
import { fieldRule, hasType, isOpen, itemRule, type Rule } from './rule.ts';
import type { Run } from './run.ts';
import { type Data, getField, isObject, isPlainObject, MAX_DEPTH, setField, TooDeep } from './values.ts';

export type Copy = (data: unknown, depth: number, run: Run) => unknown;

const ANYTHING: Rule = {};

/** Makes `value` out of `data`: declared fields only, defaults filled in. What has the wrong type stays as it is. */
export class Copier {
  readonly #program: Program;
  readonly #copies = new Map<Rule, Copy>();

  constructor(program: Program) {
    this.#program = program;
  }

  of(rule: Rule = ANYTHING): Copy {
    let copy = this.#copies.get(rule);
    if (!copy) {
      const shape = fixedShape(rule, this.#program);
      copy = shape
        ? this.#ofShape(shape)
        : (data, depth, run) => this.#ofShape(chosenShape(rule, run, () => data))(data, depth, run);
      this.#copies.set(rule, copy);
    }
    return copy;
  }

  #ofShape(shape: Rule): Copy {
    const takesList = !shape.types || hasType(shape, 'array');
    const takesObject = !shape.types || hasType(shape, 'object');
    const takesDate = hasType(shape, 'date') && !hasType(shape, 'string');
    const copyObject = takesObject && this.#ofObject(shape);
    return (data, depth, run) => {
      if (typeof data !== 'object') return takesDate && typeof data === 'string' ? (parseDate(data) ?? data) : data;
      if (data === null) return data;
      if (depth > MAX_DEPTH && !isDate(data)) throw new TooDeep();
      if (Array.isArray(data)) return takesList ? this.#list(shape, data, depth, run) : data;
      return copyObject && !(takesDate && isDate(data)) ? copyObject(data, depth, run) : data;
    };
  }

  #list(shape: Rule, data: readonly unknown[], depth: number, run: Run): unknown[] {
    const copy = shape.prefixItems ? undefined : this.of(itemRule(shape, 0));
    const list: unknown[] = [];
    for (let index = 0; index < data.length; index++) {
      list.push((copy ?? this.of(itemRule(shape, index)))(data[index], depth + 1, run));
    }
    return list;
  }

  #ofObject(shape: Rule): Copy {
    const open = isOpen(shape);
    const { properties = {} } = shape;
    const hasOthers = open || shape.patternProperties !== undefined || shape.additionalProperties !== undefined;
    let fields: { name: string; inherited: boolean; fallback: unknown; copy: Copy }[] | undefined;
    return (data, depth, run) => {
      // Nothing says which fields of a `File` or a `Map` matter.
      if (!isObject(data) || (open && !isPlainObject(data))) return data;
      // Made on first use, as a model may contain itself.
      fields ??= Object.entries(properties).map(([name, rule]) => ({
        name,
        inherited: name in Object.prototype,
        fallback: rule.default,
        copy: this.of(rule),
      }));
      const value: Data = {};
      for (const { name, inherited, fallback, copy } of fields) {
        let field = inherited ? getField(data, name) : data[name];
        if (field === undefined) field = fallback;
        if (field !== undefined) value[name] = copy(field, depth + 1, run);
      }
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
