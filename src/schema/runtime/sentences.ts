import type { Violation } from './failures.ts';
import { hasType, optionsOf, type Rule, type TypeName } from './rule.ts';
import { MAX_DEPTH } from './values.ts';

export const TOO_DEEP = `This is nested past the limit of ${MAX_DEPTH} levels.`;

const REQUIRED = 'This field is required.';
const MOST_OPTIONS_SHOWN = 8;

const TYPES: Record<TypeName, string> = {
  string: 'Enter text.',
  number: 'Enter a number.',
  integer: 'Enter a whole number.',
  boolean: 'Choose yes or no.',
  date: 'Enter a real date, such as 2026-12-31.',
  object: 'This must be a group of fields.',
  array: 'This must be a list.',
  function: 'This must be a function.',
  file: 'Choose a file.',
  null: 'Leave this empty.',
};

const FORMATS: Record<string, string> = {
  email: 'Enter an email address, such as name@example.com.',
  url: 'Enter a web address, such as https://example.com.',
  uri: 'Enter a full address, such as https://example.com.',
  date: TYPES.date,
  time: 'Enter a time, such as 14:30.',
  'date-time': 'Enter a date, time and zone, such as 2026-12-31T14:30:00Z.',
  uuid: 'Enter a UUID, such as 123e4567-e89b-12d3-a456-426614174000.',
};

export function count(amount: unknown, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function either(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}

/** What to tell the person who filled in the form. `labelOf` names a field beside the one at fault. */
export function sentenceFor({ keyword, params, rule, value }: Violation, labelOf: (name: string) => string): string {
  const { property, sibling } = params;
  const limit = sibling === undefined ? params.limit : labelOf(sibling);
  const isDate = params.asDates ?? typeof limit === 'string';
  if (value === null) return REQUIRED;
  switch (keyword) {
    case 'required':
      return property === undefined ? REQUIRED : `This field is required when ${labelOf(property)} is given.`;
    case 'type':
      return optionsOf(rule) ? choose(rule) : TYPES[rule.types?.[0] ?? 'object'];
    case 'enum':
      return choose(rule);
    case 'const':
      return `This must match ${limit}.`;
    case 'minLength':
      return limit === 1 ? REQUIRED : `Use at least ${limit} characters.`;
    case 'maxLength':
      return `Use at most ${count(limit, 'character')}.`;
    case 'format':
    case 'pattern':
      return (keyword === 'format' && FORMATS[rule.format ?? '']) || 'This is not in the expected format.';
    case 'minimum':
      return isDate
        ? `Enter a date on or after ${limit}.`
        : sibling
          ? `Enter at least as much as ${limit}.`
          : `Enter ${limit} or more.`;
    case 'maximum':
      return isDate
        ? `Enter a date on or before ${limit}.`
        : sibling
          ? `Enter no more than ${limit}.`
          : `Enter ${limit} or less.`;
    case 'exclusiveMinimum':
      return isDate ? `Enter a date after ${limit}.` : `Enter more than ${limit}.`;
    case 'exclusiveMaximum':
      return isDate ? `Enter a date before ${limit}.` : `Enter less than ${limit}.`;
    case 'multipleOf':
      return `Enter a multiple of ${limit}.`;
    case 'accept':
      return `Choose a file of the type ${either(String(limit).replaceAll('/*', '').split(','))}.`;
    case 'maxBytes':
      return `Choose a file of at most ${sizeText(Number(limit))}.`;
    case 'minItems':
      return `Give at least ${count(limit, 'item')}.`;
    case 'items':
    case 'maxItems':
      return `Give at most ${count(limit, 'item')}.`;
    case 'uniqueItems':
      return 'Give each item only once.';
    case 'contains':
      return 'This list does not have the items it needs.';
    case 'minProperties':
      return `Fill in at least ${count(limit, 'field')}.`;
    case 'maxProperties':
      return `Fill in at most ${count(limit, 'field')}.`;
    case 'additionalProperties':
    case 'propertyNames':
      return 'This field is not allowed.';
    case 'oneOf':
      return 'Give only one of the alternatives.';
    default:
      return 'This value is not allowed.';
  }
}

/** In whichever unit, decimal or binary, makes it a round number. */
function sizeText(bytes: number): string {
  const units = Object.entries({ GB: 1e9, GiB: 2 ** 30, MB: 1e6, MiB: 2 ** 20, kB: 1e3, KiB: 2 ** 10 });
  const [unit, size] = units.find(([, size]) => bytes >= size && (bytes * 10) % size === 0) ?? [];
  return size ? `${bytes / size} ${unit}` : count(bytes, 'byte');
}

function choose(rule: Rule): string {
  const options = (optionsOf(rule) ?? []).filter((option) => option !== null);
  if (options.length === 1 && hasType(rule, 'boolean')) return `This must be ${options[0] ? '' : 'un'}checked.`;
  if (options.length === 0) return TYPES.null;
  if (options.length === 1) return `This must be ${options[0]}.`;
  return options.length > MOST_OPTIONS_SHOWN ? 'Choose one of the options.' : `Choose ${either(options.map(String))}.`;
}
