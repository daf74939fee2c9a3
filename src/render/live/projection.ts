import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { aliasFinder } from '../../flow/aliases.ts';
import { Need } from '../../flow/graph.ts';
import type { Reach } from '../../flow/reach.ts';
import { isContainer, kindOf, primitiveJson } from './encode.ts';
import { type Field, FieldFinder, itemFields } from './fields.ts';
import { MemberOrigin, type Origin } from './origin.ts';
import { type Projected, ProjectedObject } from './projected-object.ts';

// The projection of the server's data is the part of it that the browser's code can read. It is made by walking down
// the data and its reach (flow/reach.ts) side by side. If the code reads only `row.label`, then
//
//   [{ label: 'Oak', cost: 4 }]  is sent as  [{ label: 'Oak' }]
//
// A value that is only tested is sent as a boolean. Of an object that is needed whole, only the declared fields are
// sent. One object may be reached in several ways, as by two modules. It has one `ProjectedObject`, to which each way
// adds its fields, so that it is one object in the browser too.

/** Copies from the server's data exactly what the browser's code can read. Nothing else leaves by way of binding. */
export class Projection {
  readonly #objects = new Map<object, ProjectedObject>();
  readonly #finder = new FieldFinder();
  /** The objects that the browser may put into other objects. */
  readonly #assigned: { object: ProjectedObject; reach: Reach; origin: Origin }[] = [];

  /** A primitive as JSON, or the projection of an object, which is empty until `fill` completes it. */
  surface(value: unknown, need: Need, origin: Origin): Projected {
    if (need === Need.truth || (need === Need.falsy && value)) return !!value;
    const plain = need === Need.whole ? standIn(value) : value;
    if (!isContainer(plain)) {
      const json = primitiveJson(plain);
      if (json === undefined) throw unsendable(kindOf(plain), origin);
      return json;
    }
    let object = this.#objects.get(plain);
    if (!object) {
      object = new ProjectedObject(plain, this.#objects.size);
      this.#objects.set(plain, object);
    }
    return object;
  }

  /** Whether some data without cycles, or an object in it, is being sent already. */
  hasPartOf(value: unknown): boolean {
    return isContainer(value) && (this.#objects.has(value) || Object.values(value).some((it) => this.hasPartOf(it)));
  }

  /** Copies the members that a reach reads, and theirs in turn. */
  fill(object: ProjectedObject, reach: Reach, origin: Origin): void {
    const isWhole = reach.need === Need.whole;
    if (isWhole && object.isCopyingWhole) throw cycle(origin.path, reach.at);
    if (object.has(reach)) return;
    if (reach.assignments.length > 0) this.#assigned.push({ object, reach, origin });

    const source = object.source as Record<string | number, unknown>;
    const isList = Array.isArray(source);
    const fields = isList ? itemFields(source, reach) : this.fieldsOf(source, reach, origin);
    const values = new Array<Projected | undefined>(fields.length);
    object.add(reach, { fields, values });

    if (isWhole) object.isCopyingWhole = true;
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index] as Field;
      if (field.need === Need.nothing) continue;
      const key = isList ? index : field.key;
      const value = isList ? source[index] : source[field.key];
      if (value === undefined && !(key in source)) continue;
      // A string or a number has no members and causes no error, so it needs no origin of its own.
      const isSimple = typeof value === 'string' || typeof value === 'number';
      const inner = isSimple ? origin : new MemberOrigin(origin, key, field.reach.at);
      const projected = this.surface(value, field.need, inner);
      values[index] = projected;
      if (projected instanceof ProjectedObject) this.fill(projected, field.reach, inner);
    }
    if (isWhole) object.isCopyingWhole = false;
  }

  /**
   * After `task.owner = user`, all code that holds that task, by whatever way, may read the user as its owner. The task
   * may be made in the browser, so `copies` gives where each value that the code copies may get to.
   */
  fillAssigned(copies: () => readonly Reach[]): void {
    if (this.#assigned.length === 0) return;
    const made = copies().map((reach) => [reach]);
    for (let done = 0; done < this.#assigned.length; ) {
      done = this.#assigned.length;
      const aliasesOf = aliasFinder([...made, ...Array.from(this.#objects.values(), ({ reaches }) => reaches)]);
      const known = new Map<Reach, readonly Reach[]>();
      for (const { object, reach, origin } of this.#assigned.slice()) {
        if (!known.has(reach)) known.set(reach, reach.assignments.flatMap(aliasesOf));
        for (const alias of known.get(reach) ?? []) this.fill(object, alias, origin);
      }
    }
  }

  /** The members of an object that code may read, in the object's own order. */
  fieldsOf(source: object, reach: Reach, origin: Origin): readonly Field[] {
    return this.#finder.fieldsOf(source, reach, origin);
  }
}

/** An object that is the same text wherever it is used, such as a database's id, travels as that text. */
function standIn(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date || !('toJSON' in value)) return value;
  const isText = typeof value.toJSON === 'function' && value.toString !== Object.prototype.toString;
  const json: unknown = isText && !Array.isArray(value) ? (value.toJSON as () => unknown)() : undefined;
  return typeof json === 'string' && json === String(value) ? json : value;
}

function unsendable(what: string, { path, at }: Origin): VengeanceError {
  return new VengeanceError('NOT_SENDABLE', {
    message: `The browser reads \`${path}\`, which is ${what} and can't be sent.`,
    fix:
      what === 'a function'
        ? 'Declare the function in a `shared` fence, which runs on both sides, or pass its result. ' +
          'In place of a callback, a module calls `$emit`, and its caller listens with `on:`.'
        : 'Pass plain data: objects, arrays, strings, numbers, booleans and Dates.',
    at,
  });
}

function cycle(path: string, at: Position | undefined): VengeanceError {
  return new VengeanceError('NOT_SENDABLE', {
    message: `The browser needs all of \`${path}\`, which contains itself.`,
    fix: 'Leave the field that leads back out of the declared type, or read only the fields you need.',
    at,
  });
}
