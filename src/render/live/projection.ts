import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { aliasFinder } from '../../flow/aliases.ts';
import { ANY, Need } from '../../flow/graph.ts';
import type { Demand, Reach } from '../../flow/reach.ts';
import type { Shape } from '../../flow/shape.ts';
import type { Json } from '../../html/state-format.ts';
import { isContainer, primitiveJson } from './encode.ts';

// The projection of the server's data is the part of it that the browser's code can read. It is made by walking down
// the data and its reach (flow/reach.ts) side by side. If the code reads only `row.label`, then
//
//   [{ label: 'Oak', cost: 4 }]  is sent as  [{ label: 'Oak' }]
//
// A value that is only tested is sent as a boolean. Of an object that is needed whole, only the declared fields are
// sent. One object may be reached in several ways, as by two modules. It has one `ProjectedObject`, to which each way
// adds its fields, so that it is one object in the browser too.

const NO_NAMES: ReadonlySet<string> = new Set();

/** The part of an object that the browser gets. Every use of the object adds to the same one. */
export class ProjectedObject {
  readonly source: object;
  readonly id: number;
  readonly fields = new Map<string, { readonly need: Need; readonly value: Projected }>();
  /** The reaches that it has been filled for, which are few. */
  readonly seen: Reach[] = [];

  constructor(source: object, id: number) {
    this.source = source;
    this.id = id;
  }
}

export type Projected = Json | ProjectedObject;

/** Where a value comes from, for an error about it, and for its shape where no path has led to one. */
export interface Origin {
  readonly path: string;
  readonly at: Position | undefined;
  shapeOf(object: object): Shape | undefined;
}

/** The origin of a member. Its path is spelt out only for an error. */
class MemberOrigin implements Origin {
  readonly at: Position | undefined;
  readonly shapeOf: Origin['shapeOf'];
  readonly #owner: Origin;
  readonly #key: string;
  readonly #isItem: boolean;

  constructor(owner: Origin, key: string, isItem: boolean, at: Position | undefined) {
    this.at = at;
    this.shapeOf = owner.shapeOf;
    this.#owner = owner;
    this.#key = key;
    this.#isItem = isItem;
  }

  get path(): string {
    return this.#owner.path + (this.#isItem ? `[${this.#key}]` : `.${this.#key}`);
  }
}

/** Copies from the server's data exactly what the browser's code can read. Nothing else leaves by way of binding. */
export class Projection {
  readonly #objects = new Map<object, ProjectedObject>();
  /** The objects that are being copied whole, one within the other. */
  readonly #copyingWhole = new Set<object>();
  /** The objects that the browser may put into other objects. */
  readonly #assigned: { object: ProjectedObject; reach: Reach; origin: Origin }[] = [];

  /** A primitive as JSON, or the projected object of an object, which `fill` completes. */
  surface(value: unknown, need: Need, origin: Origin): Projected {
    if (need === Need.truth || (need === Need.falsy && value)) return !!value;
    const plain = need === Need.whole ? standIn(value) : value;
    if (!isContainer(plain)) return primitiveJson(plain, (what) => unsendable(what, origin));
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

  fill(object: ProjectedObject, reach: Reach, origin: Origin): void {
    const { source } = object;
    const isWhole = reach.need === Need.whole;
    if (isWhole && this.#copyingWhole.has(source)) throw cycle(origin.path, reach.at);
    if (object.seen.includes(reach)) return;
    object.seen.push(reach);
    if (reach.assignments.length > 0) this.#assigned.push({ object, reach, origin });

    if (isWhole) this.#copyingWhole.add(source);
    for (const [key, member] of this.members(source, reach, origin)) {
      if (member.need === Need.nothing) continue;
      const value: unknown = (source as Record<string, unknown>)[key];
      if (value === undefined && !(key in source)) continue;
      const inner = new MemberOrigin(origin, key, Array.isArray(source), member.at);
      const projected = this.surface(value, member.need, inner);
      if (member.need > (object.fields.get(key)?.need ?? 0))
        object.fields.set(key, { need: member.need, value: projected });
      if (projected instanceof ProjectedObject) this.fill(projected, member, inner);
    }
    if (isWhole) this.#copyingWhole.delete(source);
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
      const aliasesOf = aliasFinder([...made, ...Array.from(this.#objects.values(), ({ seen }) => seen)]);
      for (const { object, reach, origin } of this.#assigned.slice()) {
        for (const alias of reach.assignments.flatMap(aliasesOf)) this.fill(object, alias, origin);
      }
    }
  }

  /** The members of an object that code may read, in the object's own order. */
  members(source: object, reach: Reach, origin: Origin): [string, Reach][] {
    if (Array.isArray(source)) return itemsOf(source, reach);
    const whole = declaredNames(source, reach.wholes, origin);
    const counted = declaredNames(source, reach.keyUses, origin);
    const wanted = whole.size + counted.size === 0 ? reach.names : new Set([...whole, ...counted, ...reach.names]);
    const keys = Object.keys(source).filter((key) => wanted.has(key));
    // The rest are inherited, hidden or missing.
    const ordered = keys.length === wanted.size ? keys : new Set([...keys, ...wanted]);
    const members: [string, Reach][] = [];
    for (const key of ordered) {
      if (key === '__proto__' || (!Object.hasOwn(source, key) && key in Object.prototype)) continue;
      members.push([key, withKey(reach.member(key, whole.has(key)), reach)]);
    }
    return members;
  }
}

function itemsOf(list: readonly unknown[], reach: Reach): [string, Reach][] {
  const items: [string, Reach][] = [];
  for (let index = 0; index < list.length; index++) {
    const key = `${index}`;
    items.push([key, reach.member(reach.names.has(key) ? key : ANY)]);
  }
  return items;
}

function declaredNames(source: object, demands: readonly Demand[], origin: Origin): ReadonlySet<string> {
  if (demands.length === 0) return NO_NAMES;
  const declared = new Set<string>();
  for (const { shape, at } of demands) {
    const names = shape?.names(source) ?? origin.shapeOf(source)?.names(source);
    if (!names) throw undeclared(origin.path, at);
    for (const name of names) declared.add(name);
  }
  return declared;
}

/** A key whose value no code reads must still be there for a loop to find. */
function withKey(member: Reach, owner: Reach): Reach {
  const isCounted = member.need === Need.nothing && owner.keyUses.length > 0;
  return isCounted ? Object.create(member, { need: { value: Need.truth } }) : member;
}

/** An object that is the same text wherever it is used, such as a database's id, travels as that text. */
function standIn(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date || !('toJSON' in value)) return value;
  const isText = typeof value.toJSON === 'function' && value.toString !== Object.prototype.toString;
  const json: unknown = isText && !Array.isArray(value) ? (value.toJSON as () => unknown)() : undefined;
  return typeof json === 'string' && json === String(value) ? json : value;
}

function undeclared(path: string, at: Position | undefined): VengeanceError {
  return new VengeanceError('UNDECLARED_OBJECT', {
    message: `The browser needs all of \`${path}\`, but its fields are not declared, so none may be sent.`,
    fix: path.startsWith('$')
      ? 'Give it a type with `properties`, or a model, in the Attributes section; if its keys vary, ' +
        '`additionalProperties: string` declares them all. Or read only the fields you need.'
      : 'Read only the fields you need, or pass it as an argument with a type in the Attributes section.',
    at,
  });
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
