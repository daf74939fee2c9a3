import type { Models } from '../../schema/declaration.ts';
import { isForbidden, optionsOf, type Rule } from '../../schema/runtime/rule.ts';
import type { Json } from '../protocol/files.ts';
import { itemContext, memberContext, type ValueContext } from './context.ts';
import { sampleFile } from './files.ts';
import { fitSiblings } from './siblings.ts';
import { guessFromName, sampleDate, sampleNumber, sampleText } from './words.ts';

export const ROWS = 3;
/** Models may name each other in a circle. From this depth on, only what is required is made. */
const DEPTH_FOR_EXTRAS = 4;
const DEEPEST = 10;

const FORMATS: Record<string, (context: ValueContext) => string> = {
  email: (context) => sampleText({ ...context, name: 'email' }),
  url: () => 'https://example.com',
  uri: () => 'https://example.com',
  date: (context) => sampleDate(context).toISOString().slice(0, 10),
  time: () => '09:30',
  // Without milliseconds, so that it is not taken for a Date.
  'date-time': (context) => sampleDate(context).toISOString().replace('.000', ''),
  uuid: ({ row }) => `00000000-0000-4000-8000-${String(row + 1).padStart(12, '0')}`,
  hostname: () => 'example.com',
  ipv4: ({ row }) => `192.0.2.${row + 1}`,
};

/** A value of a declared type. It fits all but a `pattern` and the keywords that combine schemas. None for a function. */
export function fromRule(rule: Rule, models: Models, context: ValueContext, depth = 0): Json | undefined {
  const [example] = (rule as { examples?: Json[] }).examples ?? [];
  if (example !== undefined) return example;
  const options = optionsOf(rule)?.filter((option) => option !== null);
  if (options?.length)
    return (context.row === 0 ? (rule.default as Json) : undefined) ?? options[context.row % options.length];
  if (isTelling(rule.default) && !(rule.default === false && context.row === 1)) return rule.default as Json;
  if (isForbidden(rule)) return undefined;
  if (depth > DEEPEST) return null;

  const model = rule.model && models.get(rule.model);
  if (model) return fromRule(model.rule, models, { ...context, name: rule.model?.split('.')[1] ?? '' }, depth);
  const alternative = (rule.anyOf ?? rule.oneOf ?? rule.allOf)?.find((branch) => !isForbidden(branch));
  const type = rule.types?.find((name) => name !== 'null');
  if (alternative && !type) return fromRule(alternative, models, context, depth + 1);
  switch (type) {
    case 'string':
      return textOf(rule, context);
    case 'number':
    case 'integer':
      return numberOf(rule, type === 'integer' ? Math.round(sampleNumber(context)) : sampleNumber(context));
    case 'boolean':
      return rule.default === false || context.row % 2 === 0;
    case 'date':
      return new Date((rule.minimum ?? rule.maximum ?? sampleDate(context)) as string | Date).toISOString();
    case 'array':
      return listOf(rule, models, context, depth);
    case 'object':
      return objectOf(rule, models, context, depth);
    case 'file':
      return sampleFile(rule);
    case 'function':
      return undefined;
    default:
      return guessFromName(context);
  }
}

/** An empty default would show nothing. */
export function isTelling(value: unknown): boolean {
  return value !== undefined && value !== null && !(typeof value === 'object' && Object.keys(value).length === 0);
}

function textOf({ format = '', minLength = 0, maxLength }: Rule, context: ValueContext): string {
  const make = Object.hasOwn(FORMATS, format) ? FORMATS[format] : undefined;
  return make?.(context) ?? sampleText(context).padEnd(minLength, 'x').slice(0, maxLength);
}

function numberOf(rule: Rule, wanted: number): number {
  const step = rule.multipleOf ?? 1;
  const least = Number(rule.minimum ?? Number(rule.exclusiveMinimum ?? -Infinity) + step);
  const most = Number(rule.maximum ?? Number(rule.exclusiveMaximum ?? Infinity) - step);
  if (least > most) return (least + most) / 2;
  const within = Math.min(Math.max(wanted, least), most);
  if (!rule.multipleOf) return within;
  const above = Math.ceil(within / step) * step;
  return above <= most ? above : above - step;
}

function listOf(rule: Rule, models: Models, context: ValueContext, depth: number): Json[] {
  const { items, prefixItems, minItems = 0, maxItems = Infinity } = rule;
  const options = items ? optionsOf(items)?.length : undefined;
  const wanted = prefixItems?.length ?? (depth < DEPTH_FOR_EXTRAS ? Math.min(ROWS, options ?? ROWS) : 0);
  return Array.from(
    { length: Math.max(minItems, Math.min(wanted, maxItems)) },
    (_, row) => fromRule(prefixItems?.[row] ?? (items || {}), models, itemContext(context, row), depth + 1) ?? null,
  );
}

function objectOf({ properties = {} }: Rule, models: Models, context: ValueContext, depth: number): Json {
  const fields = Object.entries(properties).filter(([, { optional }]) => !optional || depth < DEPTH_FOR_EXTRAS);
  const values = new Map<string, Json>();
  for (const [name, field] of fields) {
    const value = fromRule(field, models, memberContext(context, name), depth + 1);
    if (value !== undefined) values.set(name, value);
  }
  fitSiblings(values, fields);
  return Object.fromEntries(values);
}

/** A value for the argument `name`. A Date is given as its ISO text. */
export function sampleValue(name: string, rule: Rule, models: Models): Json | undefined {
  return fromRule(rule, models, { name, owner: '', row: 0 });
}
