import { nearest } from '../../diagnostics/suggest.ts';
import type { Warning } from '../../diagnostics/warning.ts';
import { ANY } from '../../flow/graph.ts';
import { fallsToRoot } from '../../html/names.ts';
import { fieldRule, isOpen, type Rule, type TypeName } from '../../schema/runtime/rule.ts';
import { isObject } from '../../schema/runtime/values.ts';
import type { DeclaredShapes } from '../../schema/shape.ts';
import { isIdentifier } from '../javascript.ts';
import { type ArgumentPaths, DataPath, PathFinder } from './data-paths.ts';
import { keyRange, type UserProgram } from './programs.ts';
import { isPluralPair, slipsFrom } from './slips.ts';

const PROTOTYPES: Partial<Record<TypeName, object>> = {
  string: String.prototype,
  number: Number.prototype,
  integer: Number.prototype,
  array: Array.prototype,
};

/** A model is what a form posts, and a database adds these to it. */
export const STORAGE_FIELDS = ['id', '_id', 'createdAt', 'updatedAt', 'created_at', 'updated_at'];

/** What is known of the values on one path. */
interface Known {
  readonly text: string;
  readonly rules: readonly Rule[];
  /** Its value in Defaults, which shows some fields, and rules out no others. */
  readonly sample: unknown;
  /** Whether an undeclared field may be meant, so that only a likely misspelling is reported. */
  readonly isLenient: boolean;
}

/** Warns of each `$.name`, at any depth, that is not declared and that nothing writes. */
export function undeclaredArguments(
  { root, strayKeys }: ArgumentPaths,
  shapes: DeclaredShapes,
  defaults: object,
  isWrittenElsewhere: (key: string) => boolean,
): Warning[] {
  const isWritten = (key: string): boolean => strayKeys.has(key) || isWrittenElsewhere(key);
  const known = { text: '$', rules: [shapes.rule], sample: defaults, isLenient: false };
  return new FieldChecker(shapes, isWritten).below(root, known);
}

/** Warns of a likely misspelling of a declared local's field. A route may well pass more than its view declares. */
export function misspeltLocalFields(program: UserProgram, shapes: DeclaredShapes): Warning[] {
  const fields = Object.entries(shapes.rule.properties ?? {}).map(([name, rule]) => ({
    name,
    rule,
    path: new DataPath(),
  }));
  const { strayKeys } = new PathFinder(program, new Map(fields.map(({ name, path }) => [name, path])));
  const checker = new FieldChecker(shapes, (key) => strayKeys.has(key));
  return fields.flatMap(({ name, rule, path }) =>
    checker.below(path, { text: name, rules: [rule], sample: undefined, isLenient: true }),
  );
}

/** The rules for a member of a value. With `ANY`, those for an item of a list or a value of a map. */
export function memberRules(parts: readonly Rule[], key: string): Rule[] {
  if (key !== ANY) return parts.flatMap((rule) => fieldRule(rule, key) ?? []);
  return parts.flatMap(({ items, prefixItems = [], properties, additionalProperties }) =>
    [items, ...prefixItems, !properties && additionalProperties].filter((rule) => !!rule),
  );
}

export function memberText(owner: string, key: string): string {
  if (key === ANY) return `${owner}[]`;
  return isIdentifier(key) ? `${owner}.${key}` : `${owner}[${JSON.stringify(key)}]`;
}

class FieldChecker {
  readonly #shapes: DeclaredShapes;
  readonly #isWritten: (key: string) => boolean;

  constructor(shapes: DeclaredShapes, isWritten: (key: string) => boolean) {
    this.#shapes = shapes;
    this.#isWritten = isWritten;
  }

  below(path: DataPath, known: Known): Warning[] {
    if (path.isReplaced) return [];
    const { text, rules, sample } = known;
    const parts = this.#shapes.partsOf(rules);
    const isLenient = known.isLenient || path.isHandedOver;
    return [...path.members].flatMap(([key, member]) => {
      const inner = memberRules(parts, key);
      const isSampled = isObject(sample) && Object.hasOwn(sample, key);
      if (key !== ANY && inner.length === 0 && !isSampled)
        return this.#undeclared(key, path, parts, { ...known, isLenient });
      const held = isSampled ? sample[key] : Array.isArray(sample) && key === ANY ? sample[0] : undefined;
      return this.below(member, { text: memberText(text, key), rules: inner, sample: held, isLenient });
    });
  }

  #undeclared(key: string, owner: DataPath, parts: readonly Rule[], { text, sample, isLenient }: Known): Warning[] {
    const { mentions, isWritten } = owner.member(key);
    const prototypes = parts.flatMap(({ types = [] }) => types.map((type) => PROTOTYPES[type] ?? {}));
    const isBuiltIn = [Object.prototype, ...prototypes].some((prototype) => key in prototype);
    const isStored = STORAGE_FIELDS.includes(key) && parts.some(({ model }) => model);
    if (isWritten || isBuiltIn || isStored || owner.members.get(ANY)?.isWritten) return [];

    const names = [
      ...parts.flatMap(({ properties = {} }) => Object.keys(properties)),
      ...Object.keys(isObject(sample) ? sample : {}),
      ...[...owner.members].flatMap(([name, member]) => (member.isWritten ? name : [])),
    ];
    const builtIns = prototypes.flatMap((prototype) => Object.getOwnPropertyNames(prototype));
    const slip = slipsFrom(key, [...names, ...builtIns]).find((name) => !isLenient || !isPluralPair(name, key));
    // Every module takes `class`, `id` and their kin.
    const isCertain = !isLenient && isClosed(parts) && !(text === '$' && fallsToRoot(key));
    // An ORM's object has methods, which nobody declares.
    const faulty = mentions.filter(({ isCalled }) => slip || (isCertain && (!isCalled || text === '$')));
    if (faulty.length === 0 || this.#isWritten(key)) return [];

    const meant = slip ?? nearest(key, names);
    const advice = `Declare \`${key}\` ${text === '$' ? 'in the Attributes or the Defaults' : 'among its `properties`'}`;
    const fix = meant
      ? `Did you mean \`${text.includes('[]') ? meant : memberText(text, meant)}\`?`
      : `${advice}${names.length > 0 ? `, or use one of: ${[...new Set(names)].join(', ')}` : ''}.`;
    const message = `\`${memberText(text, key)}\` is not declared, and nothing writes it.`;
    return faulty.flatMap(({ program, key: node }) => {
      const range = keyRange(program, node);
      return range ? { message, fix, replacement: meant, ...range } : [];
    });
  }
}

/** Whether the rules name all the fields that a value has. One branch that takes any object is enough to open it. */
function isClosed(parts: readonly Rule[]): boolean {
  const mayHoldAny = ({ anyOf = [], oneOf = [], properties }: Rule): boolean =>
    !properties &&
    [...anyOf, ...oneOf].some(
      (branch) => isOpen(branch) && !branch.model && (branch.types?.includes('object') ?? true),
    );
  return (
    parts.some(({ properties }) => properties) &&
    !parts.some((part) => mayHoldAny(part) || part.types?.includes('date'))
  );
}
