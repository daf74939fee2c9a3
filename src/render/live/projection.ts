import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { aliasFinder } from '../../flow/aliases.ts';
import { Need } from '../../flow/graph.ts';
import { privateField } from '../../flow/private-field.ts';
import type { Reach } from '../../flow/reach.ts';
import type { Shape } from '../../flow/shape.ts';
import { isContainer, kindOf, primitiveJson } from './encode.ts';
import { FieldFinder, type SentField } from './fields.ts';
import { MemberOrigin, type Origin } from './origin.ts';
import { type ListOwner, PlainList } from './plain-list.ts';
import type { PrivateFields } from './private-fields.ts';
import { type Projected, ProjectedObject } from './projected-object.ts';
import { asText, hasToJson, isAdditional, isReplacedByJson, openShapes, withinJson, withJsonKeys } from './to-json.ts';

// The projection of the server's data is the part of it that the browser's code can read. It is made by walking down
// the data and its reach (flow/reach.ts) side by side. If the code reads only `row.label`, then
//
//   [{ label: 'Oak', cost: 4 }]  is sent as  [{ label: 'Oak' }]
//
// A value that is only tested is sent as a boolean. Of an object that is needed whole, only the declared fields are
// sent. One object may be reached in several ways, as by two modules. It has one `ProjectedObject`, to which each way
// adds its fields, so that it is one object in the browser too.

/** A shorter list gains nothing by being written straight to JSON. */
const FEWEST_PLAIN_ITEMS = 2;
/** A list that turns out not to be plain is walked twice. This bounds the waste, for lists within such lists. */
const MOST_LOST_BETS = 8;

/** Copies from the server's data exactly what the browser's code can read. Nothing else leaves by way of binding. */
export class Projection implements ListOwner {
  readonly #privateFields: PrivateFields;
  /** Each `toJSON` is called once, so that an object which is named twice stays one, and a cycle is seen. */
  readonly #json = new Map<object, unknown>();
  readonly #objects = new Map<object, ProjectedObject | PlainList>();
  /** The lists that were written straight to JSON, by their projection. */
  readonly #plainLists = new Map<ProjectedObject, PlainList>();
  #lostBets = 0;
  #count = 0;
  readonly finder = new FieldFinder();
  /** The objects that the browser may put into other objects. */
  readonly #assigned: { object: ProjectedObject; reach: Reach; origin: Origin }[] = [];

  constructor(privateFields: PrivateFields) {
    this.#privateFields = privateFields;
  }

  /** A primitive as JSON, or the projection of an object, which is empty until `fill` completes it. */
  surface(value: unknown, need: Need, origin: Origin): Projected {
    if (need === Need.truth || (need === Need.falsy && value)) return !!value;
    const plain = asText(value, need === Need.whole);
    if (!isContainer(plain)) {
      const json = primitiveJson(plain);
      if (json === undefined) throw unsendable(kindOf(plain), origin);
      return json;
    }
    const known = this.#objects.get(plain);
    if (known instanceof ProjectedObject) return known;
    if (known && !known.isGivenUp) {
      this.#takeBack(known);
      return this.surface(plain, need, origin);
    }
    const object = new ProjectedObject(plain, this.#count++);
    this.#objects.set(plain, object);
    return object;
  }

  claim(object: object, list: PlainList): boolean {
    const known = this.#objects.get(object);
    if (known && (known instanceof ProjectedObject || !known.isGivenUp)) return false;
    this.#objects.set(object, list);
    return !hasToJson(object) && !this.#privateFields.of(object);
  }

  /** A value with all that a reach reads of it. */
  copy(value: unknown, need: Need, reach: Reach, origin: Origin): Projected {
    const isReplaced = need > Need.falsy && hasToJson(value) && isReplacedByJson(value, reach, origin);
    const sent = isReplaced && asText(value, true) === value ? this.#jsonOf(value) : value;
    const from = isReplaced ? withinJson(origin) : origin;
    const projected = this.surface(sent, need, from);
    if (projected instanceof ProjectedObject) this.fill(projected, reach, from);
    return projected;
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
    const written = object.text === undefined ? undefined : this.#plainLists.get(object);
    if (written?.reach === reach) return;
    if (written) this.#takeBack(written);

    if (reach.assignments.length > 0) this.#assigned.push({ object, reach, origin });
    else if (this.#writePlainly(object, reach, origin)) return;
    this.#copyMembers(object, reach, origin);
  }

  /** Tries to write a list straight to JSON, and says whether that worked. */
  #writePlainly(object: ProjectedObject, reach: Reach, origin: Origin): boolean {
    const { source } = object;
    if (!Array.isArray(source) || source.length < FEWEST_PLAIN_ITEMS) return false;
    if (this.#lostBets >= MOST_LOST_BETS || object.reaches.length > 0) return false;
    const list = new PlainList(object, reach, origin, this);
    object.text = list.write();
    if (object.text === undefined) this.#giveUp(list);
    else this.#plainLists.set(object, list);
    return !list.isGivenUp;
  }

  #giveUp(list: PlainList): void {
    list.isGivenUp = true;
    list.object.text = undefined;
    this.#plainLists.delete(list.object);
    this.#lostBets++;
  }

  /** Copies a plain list after all, as more is asked of it, or of an object in it. */
  #takeBack(list: PlainList): void {
    this.#giveUp(list);
    this.#copyMembers(list.object, list.reach, list.origin);
  }

  #copyMembers(object: ProjectedObject, reach: Reach, origin: Origin): void {
    const isWhole = reach.need === Need.whole;
    const source = this.#readable(object.source, reach, origin) as Record<string | number, unknown>;
    const isList = Array.isArray(source);
    const fields = isList
      ? this.finder.itemFields(source, reach)
      : this.#publicFields(object.source, source, reach, origin);
    const values = new Array<Projected | undefined>(fields.length);
    object.add(reach, { fields, values });

    if (isWhole) object.isCopyingWhole = true;
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index] as SentField;
      if (field.need === Need.nothing) continue;
      const key = isList ? index : field.key;
      const value = isList ? source[index] : source[field.key];
      if (value === undefined && !(key in source)) continue;
      // A string or a number has no members and causes no error, so it needs no origin of its own.
      const isSimple = typeof value === 'string' || typeof value === 'number';
      if (isSimple) values[index] = this.surface(value, field.need, origin);
      else {
        const isJson = source !== object.source && isAdditional(field.reach);
        const inner = new MemberOrigin(isJson ? withinJson(origin) : origin, key, field.reach.at);
        values[index] = this.copy(value, field.need, field.reach, inner);
      }
    }
    if (isWhole) object.isCopyingWhole = false;
  }

  /**
   * After `task.owner = user`, all code that holds that task, by whatever way, may read the user as its owner. The task
   * may be made in the browser, so `copies` gives where each value that the code copies may get to.
   */
  fillAssigned(copies: () => readonly Reach[]): void {
    if (this.#assigned.length === 0) return;
    // Any object may be the one that is assigned into, so each must be known with its reaches.
    this.#lostBets = MOST_LOST_BETS;
    for (const list of this.#plainLists.values()) this.#takeBack(list);
    const made = copies().map((reach) => [reach]);
    for (let done = 0; done < this.#assigned.length; ) {
      done = this.#assigned.length;
      const found = [...this.#objects.values()].filter((object) => object instanceof ProjectedObject);
      const aliasesOf = aliasFinder([...made, ...found.map(({ reaches }) => reaches)]);
      const known = new Map<Reach, readonly Reach[]>();
      for (const { object, reach, origin } of this.#assigned.slice()) {
        if (!known.has(reach)) known.set(reach, reach.assignments.flatMap(aliasesOf));
        for (const alias of known.get(reach) ?? []) this.fill(object, alias, origin);
      }
    }
  }

  /** The members of an object that code may read, in the object's own order. */
  fieldsOf(source: object, reach: Reach, origin: Origin): readonly SentField[] {
    return this.finder.fieldsOf(source, reach, origin);
  }

  #jsonOf(source: { toJSON(): unknown }): unknown {
    if (!this.#json.has(source)) {
      const json = source.toJSON();
      this.#json.set(source, json);
      this.#privateFields.declareJson(source, json);
    }
    return this.#json.get(source);
  }

  /** The object to read the members from. It differs from the source where `toJSON` decides on the keys. */
  #readable(source: object, reach: Reach, origin: Origin): object {
    if (!hasToJson(source) || Array.isArray(source)) return source;
    const shapes = openShapes(source, reach, origin);
    return shapes.length > 0 ? withJsonKeys(source, this.#jsonOf(source), shapes, reach) : source;
  }

  /** A use of the whole leaves a private field out, and a test gets only its truth. To read it by name is an error. */
  #publicFields(source: object, readable: object, reach: Reach, origin: Origin): readonly SentField[] {
    const shapeOf = (): Shape | undefined => origin.shapeOf(source);
    const from = readable === source ? origin : { path: origin.path, at: origin.at, shapeOf };
    const fields = this.fieldsOf(readable, reach, from);
    const shapes = this.#privateFields.of(source);
    if (!shapes) return fields;
    return fields.flatMap((field) => {
      if (!shapes.some((shape) => shape.isPrivate?.(field.key))) return field;
      if (!reach.names.has(field.key)) return [];
      const named = reach.member(field.key, false);
      if (named.need > Need.falsy) throw privateField(`${origin.path}.${field.key}`, named.at);
      return { key: field.key, reach: named, need: named.need };
    });
  }
}

function unsendable(what: string, { path, at }: Origin): VengeanceError {
  return new VengeanceError('NOT_SENDABLE', {
    message: `The browser reads \`${path}\`, which is ${what} and can't be sent.`,
    fix:
      what === 'a function'
        ? 'Pass its result: for a method, map the data in the route or in a `server` fence, as in `{ name: user.name, url: user.url() }`. ' +
          'Or declare the function in a `shared` fence, which runs on both sides. ' +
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
