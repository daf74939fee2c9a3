import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { ANY, isIndex, Need } from '../../flow/graph.ts';
import type { Demand, Reach } from '../../flow/reach.ts';
import type { Shape } from '../../flow/shape.ts';
import { RowMemo } from './memo.ts';
import type { Origin } from './origin.ts';

// Which members of an object may be sent follows from its reach, its keys and its declared shape, and never from its
// values. The rows of a list mostly agree in all three, so their fields are worked out once.

/** A member that the browser's code may read. */
export interface SentField {
  readonly key: string;
  readonly reach: Reach;
  readonly need: Need;
  /** The texts that a plain list has put ahead of its value. */
  labels?: string[];
}

/** The fields of the objects that have certain keys. */
interface KnownFields {
  readonly keys: readonly string[];
  /** Set if the reach declares no fields, so that the object's origin had to. */
  readonly originShape: Shape | undefined;
  readonly fields: readonly SentField[];
}

const NO_NAMES: ReadonlySet<string> = new Set();

/** Chooses the fields of objects, for one render. */
export class FieldFinder {
  readonly #known = new Map<Reach, RowMemo<KnownFields>>();
  readonly #items = new Map<Reach, SentField | undefined>();

  /** The field that serves for every item of a list. There is none if code names an index, as in `list[0]`. */
  sharedItemField(reach: Reach): SentField | undefined {
    if (!this.#items.has(reach))
      this.#items.set(reach, [...reach.names].some(isIndex) ? undefined : itemField(ANY, reach));
    return this.#items.get(reach);
  }

  /** One field for each item of a list. */
  itemFields({ length }: readonly unknown[], reach: Reach): SentField[] {
    const shared = this.sharedItemField(reach);
    if (shared) return new Array<SentField>(length).fill(shared);
    return Array.from({ length }, (_, index) => itemField(reach.names.has(`${index}`) ? `${index}` : ANY, reach));
  }

  /** The members of an object that code may read, in the object's own order. */
  fieldsOf(source: object, reach: Reach, origin: Origin): readonly SentField[] {
    let memo = this.#known.get(reach);
    if (!memo) {
      memo = new RowMemo();
      this.#known.set(reach, memo);
    }
    const known = memo.find(hasKeys, source);
    const isSameShape = known && (!known.originShape || known.originShape === origin.shapeOf(source));
    return isSameShape ? known.fields : this.#choose(source, reach, origin, known ? undefined : memo);
  }

  #choose(source: object, reach: Reach, origin: Origin, memo: RowMemo<KnownFields> | undefined): readonly SentField[] {
    const keys = Object.keys(source);
    const whole = declaredNames(source, reach.wholes, origin);
    const counted = declaredNames(source, reach.keyUses, origin);
    const wanted = whole.size + counted.size === 0 ? reach.names : new Set([...whole, ...counted, ...reach.names]);
    // The names that are not among the keys are inherited, hidden or missing.
    const ordered = [...new Set([...keys.filter((key) => wanted.has(key)), ...wanted])];
    const fields = ordered
      .filter((key) => key !== '__proto__' && (Object.hasOwn(source, key) || !(key in Object.prototype)))
      .map((key) => fieldOf(key, reach, whole.has(key)));

    // The keys don't tell whether an object has a hidden `toString` of its own, so such an answer is not kept.
    if (!ordered.some((key) => key in Object.prototype && !keys.includes(key))) {
      const asksOrigin = [...reach.wholes, ...reach.keyUses].some(({ shape }) => !shape?.names(source));
      memo?.add({ keys, originShape: asksOrigin ? origin.shapeOf(source) : undefined, fields });
    }
    return fields;
  }
}

function itemField(key: string, list: Reach): SentField {
  const reach = list.member(key);
  return { key, reach, need: reach.need };
}

function fieldOf(key: string, owner: Reach, isDeclared: boolean): SentField {
  const reach = owner.member(key, isDeclared);
  // A key whose value no code reads must still be there for a loop to find.
  const isCounted = reach.need === Need.nothing && owner.keyUses.length > 0;
  return { key, reach, need: isCounted ? Need.truth : reach.need };
}

/** Unlike `Object.keys`, this makes no list. */
function hasKeys({ keys }: KnownFields, source: object): boolean {
  let index = 0;
  for (const key in source) if (key !== keys[index++]) return false;
  // Inherited keys come last, so if any stood in for an own one, the last did.
  return index === keys.length && (index === 0 || Object.hasOwn(source, keys[index - 1] as string));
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

function undeclared(path: string, at: Position | undefined): VengeanceError {
  return new VengeanceError('UNDECLARED_OBJECT', {
    message: `The browser needs all of \`${path}\`, but its fields are not declared, so none may be sent.`,
    fix: path.startsWith('$')
      ? 'Give it a type with `properties`, or a model, in the Attributes section; if its keys vary, ' +
        '`additionalProperties: string` declares them all. Or read only the fields you need.'
      : 'Read only the fields you need, or pass it as an argument with a type in the Attributes section. ' +
        'A `server` fence can set such a member of `$` too.',
    at,
  });
}
