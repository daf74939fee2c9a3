/*
 * Prints declared fields as a TypeScript type. One declaration has three types, since checking data is not the same
 * as copying it:
 *
 *   when: date             given                      seen                       value
 *   size:                  { when: Date | string;     { when: Date | string;     { when: Date;
 *     default: small         size?: string | null }     size: string }             size: string | null }
 *
 * A type says less than its rule, and never more: bounds, patterns and `not` are left out. A model is named through a
 * table of all models, so that one may contain itself.
 */

import type { Declaration, Models } from './declaration.ts';
import { branchesOf, isForbidden, isOpen, optionsOf, type Rule, type TypeName } from './runtime/rule.ts';
import { isObject } from './runtime/values.ts';

/** What a caller may pass; what a template then finds in `$` or its locals; or what a model's `validate` gives. */
export type Side = 'given' | 'seen' | 'value';

export interface TypeStyle {
  readonly side: Side;
  /** The name of the type that `modelTable` printed for this side. A model is printed as `Table["shop.Order"]`. */
  readonly models: string;
}

export interface Fields {
  /** An Attributes or Model fence, or a view's `@locals`. */
  readonly declaration?: Declaration | undefined;
  /** A Defaults fence. A name that only it has takes the type of its value. */
  readonly defaults?: Readonly<Record<string, unknown>> | undefined;
  /** Names that may be missing, whatever the declaration says. */
  readonly optional?: ReadonlySet<string> | undefined;
  /** Names that may also be a promise of their type. */
  readonly promised?: ReadonlySet<string> | undefined;
  /** Set for locals, where a `default` is only a sample. */
  readonly fillsNoDefaults?: boolean | undefined;
  /** Further members as they are to be printed, such as `[name: string]: any`. */
  readonly members?: readonly string[] | undefined;
}

export const ANY_MEMBER = '[name: string]: any';

/** Either a `File` or one of multer's files. Naming `File` would need the types of the DOM or of Node. */
const FILE = `{ size: number; name?: string; type?: string; originalname?: string; mimetype?: string; ${ANY_MEMBER} }`;

/** The object type of `fields`, with each description as a doc comment. */
export function printType(fields: Fields, style: TypeStyle): string {
  const { declaration, defaults = {}, optional, promised, fillsNoDefaults, members = [] } = fields;
  const properties = new Map(Object.entries(declaration?.rule.properties ?? {}));
  for (const [name, value] of Object.entries(defaults)) {
    properties.set(name, {
      default: value,
      ...(properties.get(name) ?? ruleOfValue(value, style.side === 'given')),
      optional: true,
    });
  }
  for (const [name, rule] of properties) if (optional?.has(name)) properties.set(name, { ...rule, optional: true });
  const rule: Rule = { ...declaration?.rule, types: ['object'], properties: Object.fromEntries(properties) };
  return new Printer(style).type(rule, { members, promised, fills: style.side === 'seen' && !fillsNoDefaults });
}

/** The body of an interface that has each model under its name. */
export function modelTable(models: Models, style: TypeStyle, descriptions?: ReadonlyMap<string, string>): string {
  return printMembers(
    Array.from(models, ([name, declaration]) =>
      printMember(name, printType({ declaration }, style), descriptions?.get(name)),
    ),
  );
}

/** `name: type` under its doc comment. `mark` stands between the two, as in `?:`. */
export function printMember(name: string, type: string, description = '', mark = ':'): string {
  const key = /^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name);
  const lines = description
    .trim()
    .replaceAll('*/', '*\\/')
    .split(/\r\n?|[\n\u2028\u2029]/);
  const comment =
    lines.length > 1 ? `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */` : `/** ${lines[0]} */`;
  return `${description.trim() ? `${comment}\n` : ''}${key}${mark} ${type}`;
}

export function printMembers(members: readonly string[]): string {
  return members.length === 0 ? '{}' : `{\n${members.map((member) => `${member};`.replace(/^/gm, '  ')).join('\n')}\n}`;
}

/** What holds for the outermost object only. */
interface Top {
  readonly members: readonly string[];
  readonly promised: ReadonlySet<string> | undefined;
  readonly fills: boolean;
}

class Printer {
  readonly #style: TypeStyle;

  constructor(style: TypeStyle) {
    this.#style = style;
  }

  type(rule: Rule, top?: Top): string {
    return this.#parts(rule, false, top) ?? 'any';
  }

  /** Undefined if the rule says nothing that a type can. A branch only adds to the rule that it belongs to. */
  #parts(rule: Rule, isBranch: boolean, top?: Top): string | undefined {
    if (isForbidden(rule)) return 'never';
    const options = optionsOf(rule);
    if (options) return union(options.map((option) => JSON.stringify(option)));
    const own = isBranch && isOpen(rule) && rule.types?.join() === 'object' && rule.required ? undefined : rule.types;
    const parts = [
      rule.model && `${this.#style.models}[${JSON.stringify(rule.model)}]`,
      own && union(own.map((name) => this.#named(name, rule, top))),
      ...(rule.allOf ?? []).map((inner) => this.#parts(inner, true)),
      ...[rule.anyOf, rule.oneOf].map((branches) => branches && this.#choice(branches)),
      this.#conditionalFields(rule),
    ].filter((part) => part !== undefined);
    return parts.length > 1 ? parts.map(grouped).join(' & ') : parts[0];
  }

  #choice(branches: readonly Rule[]): string | undefined {
    const types = branches.map((branch) => this.#parts(branch, true));
    return types.some((type) => type !== undefined) ? union(types.map((type) => type ?? '{}')) : undefined;
  }

  /** The fields that only `then`, `else` or `dependentSchemas` declare. Whether they are there depends on the value. */
  #conditionalFields({ anyOf: _anyOf, oneOf: _oneOf, ...rule }: Rule): string | undefined {
    const fields = branchesOf(rule).flatMap(({ properties = {} }) => Object.entries(properties));
    const added = fields.filter(([name]) => !Object.hasOwn(rule.properties ?? {}, name));
    const members = [...new Set(added.map(([name]) => name))].map((name) => {
      const anyOf = added.flatMap(([other, field]) => (other === name ? field : []));
      return this.#field(
        name,
        { ...(anyOf.length > 1 ? { anyOf } : anyOf[0]), default: undefined, optional: true },
        false,
      );
    });
    return members.length > 0 ? printMembers(members) : undefined;
  }

  #named(name: TypeName, rule: Rule, top: Top | undefined): string {
    switch (name) {
      case 'integer':
        return 'number';
      case 'date':
        return this.#style.side === 'value' ? 'Date' : 'Date | string';
      case 'function':
        return '((...args: any[]) => any)';
      case 'file':
        return FILE;
      case 'array':
        return this.#list(rule);
      case 'object':
        return this.#object(rule, top);
      default:
        return name;
    }
  }

  #list({ items, prefixItems, minItems = 0 }: Rule): string {
    const prefix = this.#style.side === 'given' ? 'readonly ' : '';
    const rest = `${grouped(items ? this.type(items) : 'any')}[]`;
    if (!prefixItems && items !== false) return prefix + rest;
    const first = (prefixItems ?? []).map((item, index) =>
      index < minItems ? this.type(item) : `${grouped(this.type(item))}?`,
    );
    return `${prefix}[${[...first, ...(items === false ? [] : [`...${rest}`])].join(', ')}]`;
  }

  #object(rule: Rule, top: Top | undefined): string {
    const { properties = {}, required = [], additionalProperties, patternProperties = {} } = rule;
    const fills = top?.fills || this.#style.side === 'value';
    const members = [
      ...Object.entries(properties).map(([name, field]) => this.#field(name, field, fills, top?.promised?.has(name))),
      ...required.filter((name) => !Object.hasOwn(properties, name)).map((name) => printMember(name, 'any')),
    ];
    const others = [...Object.values(patternProperties), ...(additionalProperties ? [additionalProperties] : [])];
    // An index signature must also fit the fields that have names.
    if (isOpen(rule) || (others.length > 0 && members.length > 0)) members.push(ANY_MEMBER);
    else if (others.length > 0) members.push(`[name: string]: ${union(others.map((other) => this.type(other)))}`);
    return printMembers([...members, ...(top?.members ?? [])]);
  }

  #field(name: string, rule: Rule, fills: boolean, mayBePromise = false): string {
    const { side } = this.#style;
    const isFilled = fills && rule.default !== undefined;
    // Only code passes `null` to a module, so its template is spared that. A model's data comes from anyone.
    const mayBeNull = rule.optional && !(isFilled && side === 'seen' && rule.default !== null);
    const mayLack = rule.optional && !isFilled;
    const type = this.type(rule);
    const types = [type, ...(mayBeNull ? ['null'] : []), ...(mayLack && side !== 'value' ? ['undefined'] : [])];
    if (mayBePromise) types.push(`PromiseLike<${union(types)}>`);
    const notes = [
      rule.description ?? rule.title,
      rule.default !== undefined && `@default ${JSON.stringify(rule.default)}`,
      rule.deprecated && '@deprecated',
    ];
    return printMember(name, union(types), notes.filter(Boolean).join('\n'), mayLack ? '?:' : ':');
  }
}

/** A default says what kind of value is usual. An empty one says nothing, and an object may well get more fields. */
function ruleOfValue(value: unknown, isPartial: boolean): Rule {
  if (value === null) return {};
  if (Array.isArray(value)) {
    const kinds = new Map(
      value.map((item) => ruleOfValue(item, isPartial)).map((rule) => [JSON.stringify(rule), rule]),
    );
    return { types: ['array'], items: kinds.size > 1 ? {} : [...kinds.values()][0] };
  }
  if (!isObject(value)) return { types: [typeof value as TypeName] };
  const properties = Object.fromEntries(
    Object.entries(value).map(([name, field]) => [name, { ...ruleOfValue(field, isPartial), optional: isPartial }]),
  );
  return { types: ['object'], properties, additionalProperties: {} };
}

function union(types: readonly string[]): string {
  return types.includes('any') ? 'any' : [...new Set(types)].join(' | ');
}

/** Brackets around a type that needs none do no harm. */
function grouped(type: string): string {
  return / [|&] |^readonly /.test(type) ? `(${type})` : type;
}
