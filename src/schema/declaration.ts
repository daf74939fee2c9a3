import { VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { type DataSource, readMapping } from './data.ts';
import { plainSchema } from './plain-schema.ts';
import { TOP_KEYWORDS } from './read/keywords.ts';
import { fieldName, RuleReader, type WrittenDefault } from './read/rules.ts';
import type { Rule } from './runtime/rule.ts';
import type { JsonSchema } from './runtime/types.ts';

export type { JsonSchema };

/** What an Attributes or Model fence declares. */
export interface Declaration {
  readonly names: readonly string[];
  readonly positions: ReadonlyMap<string, Position>;
  /** The defaults of the top-level fields, as JSON. */
  readonly defaults: Record<string, unknown>;
  /** The models that it names directly, each where it is first named. */
  readonly references: readonly { name: string; at: Position }[];
  /** An object schema, with models as `$ref`. */
  readonly schema: JsonSchema;
  readonly rule: Rule;
  /** The defaults of all fields, however deeply they are nested. */
  readonly writtenDefaults: readonly WrittenDefault[];
}

/** The declarations of models by name, such as `shop.Product`. */
export type Models = ReadonlyMap<string, Declaration>;

export function readDeclaration(source: DataSource): Declaration {
  const mapping = readMapping(source);
  const reader = new RuleReader();
  const rule = reader.top(mapping);
  const fields = mapping.entries.filter(({ key }) => !TOP_KEYWORDS.includes(key));
  const withDefaults = Object.entries(rule.properties ?? {}).filter(([, field]) => field.default !== undefined);
  return {
    names: fields.map(({ key }) => fieldName(key)),
    positions: new Map(fields.map(({ key, at }) => [fieldName(key), at])),
    defaults: Object.fromEntries(withDefaults.map(([name, field]) => [name, structuredClone(field.default)])),
    references: Array.from(reader.references, ([name, at]) => ({ name, at })),
    schema: plainSchema(rule),
    rule,
    writtenDefaults: reader.defaults,
  };
}

/** The models that a declaration names, directly or not, in a fixed order. */
export function reachedModels(declaration: Declaration, models: Models): Models {
  const reached = new Map<string, Declaration>();
  const pending = [declaration];
  for (const { references } of pending) {
    for (const { name, at } of references.filter((reference) => !reached.has(reference.name))) {
      const model = models.get(name);
      if (!model) {
        const fix = didYouMean(name, models.keys()) ?? `Create \`${name.replace('.', '/')}.md\` with a Model section.`;
        throw new VengeanceError('TYPE_UNKNOWN', { message: `There is no model \`${name}\`.`, fix, at });
      }
      reached.set(name, model);
      pending.push(model);
    }
  }
  return reached;
}

/** Plain JSON Schema that needs nothing else. It is a copy, free to change. */
export function standaloneSchema(declaration: Declaration, models: Models): JsonSchema {
  const definitions = Array.from(reachedModels(declaration, models), ([name, { schema }]) => [name, schema]);
  return structuredClone({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...declaration.schema,
    ...(definitions.length > 0 && { $defs: Object.fromEntries(definitions) }),
  });
}
