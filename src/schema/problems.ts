import { didYouMean } from '../diagnostics/suggest.ts';
import { isDate, timeOf } from './runtime/dates.ts';
import type { Violation } from './runtime/failures.ts';
import { hasType, optionsOf, type SiblingKeyword, type TypeName } from './runtime/rule.ts';
import { count, either } from './runtime/sentences.ts';
import { MAX_DEPTH } from './runtime/values.ts';

/** What is wrong with an argument, in words for the developer. */
export interface ArgumentProblem {
  /** From the argument's name down, as in `items.0.price`. */
  path: string;
  message: string;
  fix?: string;
  /** Where there is no `fix`: the model that declares the field, if one does. */
  model?: string;
}

const LONGEST_SHOWN = 60;
const MOST_OPTIONS_SHOWN = 12;

const TYPES: Record<TypeName, string> = {
  string: 'a string',
  number: 'a number',
  integer: 'an integer',
  boolean: 'a boolean',
  date: 'a date',
  object: 'an object',
  array: 'an array',
  function: 'a function',
  file: 'a file',
  null: 'null',
};

const COMPARISONS: Record<SiblingKeyword, string> = {
  const: 'equal',
  minimum: 'be at least',
  maximum: 'be at most',
  exclusiveMinimum: 'be above',
  exclusiveMaximum: 'be below',
};

/**
 * `others` are the undeclared names beside a missing one, of which one may be its misspelling. No value of a field that
 * `isPrivate` is quoted, since an error page or `let:error` may show the message.
 */
export function problemOf(violation: Violation, others: readonly string[] = [], isPrivate = false): ArgumentProblem {
  const path = violation.path.join('.');
  const message = `${path ? `\`${path}\`` : 'The set of arguments'} ${complaint(violation, isPrivate)}.`;
  const fix = isPrivate && violation.keyword !== 'required' ? undefined : fixFor(violation, others);
  return fix ? { path, message, fix } : { path, message };
}

function complaint(violation: Violation, isPrivate: boolean): string {
  const { keyword, params, value } = violation;
  if (keyword === 'required') return `is required${params.property ? ` when \`${params.property}\` is given` : ''}`;
  if (params.sibling) return `must ${COMPARISONS[keyword as SiblingKeyword]} \`${params.sibling}\``;
  if (keyword === 'depth') return `is nested past the limit of ${MAX_DEPTH} levels`;
  if (keyword === 'additionalProperties' || keyword === 'propertyNames') return 'is not an allowed name';
  if (keyword === 'uniqueItems') return 'must not hold the same item twice';
  const expected = isPrivate && optionsOf(violation.rule) ? 'be one of its options' : expectation(violation);
  if (!expected) return `does not fit its \`${keyword}\``;
  return isPrivate ? `must ${expected}` : `must ${expected}, but is ${shown(value)}`;
}

function expectation({ keyword, params: { limit }, rule }: Violation): string | undefined {
  const side = keyword.startsWith('min') ? 'at least' : 'at most';
  const options = optionsOf(rule)?.filter((option) => option !== null);
  switch (keyword) {
    case 'type':
    case 'enum':
      if (!options?.length) return `be ${either((rule.types ?? []).map((type) => TYPES[type]))}`;
      if (options.length > MOST_OPTIONS_SHOWN) return `be one of its ${options.length} options`;
      return `be ${either(options.map(shown))}`;
    case 'minLength':
    case 'maxLength':
      return `have ${side} ${count(limit, 'character')}`;
    case 'items':
    case 'minItems':
    case 'maxItems':
      return `have ${side} ${count(limit, 'item')}`;
    case 'minimum':
    case 'maximum':
      return `be ${side} ${limit}`;
    case 'exclusiveMinimum':
      return `be above ${limit}`;
    case 'exclusiveMaximum':
      return `be below ${limit}`;
    case 'multipleOf':
      return `be a multiple of ${limit}`;
    case 'pattern':
      return `match \`${rule.pattern}\``;
    case 'format':
      return `have the format \`${rule.format}\``;
    case 'anyOf':
      return 'fit one of its alternatives';
    default:
      return undefined;
  }
}

function fixFor({ keyword, path, rule, value }: Violation, others: readonly string[]): string | undefined {
  if (keyword === 'required') {
    const name = path.at(-1) ?? '';
    const misspelt = others.find((other) => didYouMean(other, [name]));
    return misspelt && `Did you mean \`${name}\` where it says \`${misspelt}\`?`;
  }
  if (keyword !== 'type' && keyword !== 'enum') return undefined;
  const options = optionsOf(rule);
  if (typeof value === 'string') {
    const isNumber = (hasType(rule, 'number') || hasType(rule, 'integer')) && /^-?\d+(?:\.\d+)?$/.test(value);
    if (isNumber || (hasType(rule, 'boolean') && /^(?:true|false)$/.test(value)))
      return `Write \`${value}\` without quotes.`;
    if (hasType(rule, 'date')) return 'Give a `Date`, or ISO text such as `2026-12-31`.';
    return didYouMean(value, options?.filter((option) => typeof option === 'string') ?? []);
  }
  if (hasType(rule, 'boolean') && !options && (value === 0 || value === 1))
    return `Give \`${value === 1}\`. Where a database has 0 and 1, convert them with \`Boolean(…)\`.`;
  const isText = hasType(rule, 'string') && typeof value === 'number' && (options?.includes(String(value)) ?? true);
  return isText ? `If it is meant as text, write \`'${value}'\`.` : undefined;
}

/** Never calls into the value, whose `toString` may be missing or costly. */
function shown(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN)}…` : value);
  }
  if (Array.isArray(value)) return `an array of ${count(value.length, 'item')}`;
  if (isDate(value)) return Number.isNaN(timeOf(value)) ? 'an invalid date' : new Date(timeOf(value)).toISOString();
  if (value instanceof Promise) return 'a promise';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return TYPES.function;
  return typeof value === 'object' && value !== null ? TYPES.object : String(value);
}
