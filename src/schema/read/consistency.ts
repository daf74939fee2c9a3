import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { timeOf } from '../runtime/dates.ts';
import { isOfType } from '../runtime/predicates.ts';
import { BOUNDS, hasType, optionsOf, type Rule } from '../runtime/rule.ts';
import { either } from '../runtime/sentences.ts';
import { type MappingEntry, type MappingNode, textOf } from '../syntax/tree.ts';
import { invalidKeyword } from './keyword-values.ts';
import { INSTEAD, KEYWORDS } from './keywords.ts';
import { looksLikeType } from './type-names.ts';

const RANGES = [
  ['minLength', 'maxLength'],
  ['minItems', 'maxItems'],
  ['minProperties', 'maxProperties'],
  ['minContains', 'maxContains'],
  ['minimum', 'maximum'],
] as const;

/** Refuses a name that is no keyword. It is most often a nested field, or a misspelling. */
export function checkKeywordNames({ entries }: MappingNode, field: string): void {
  const unknown = entries.find(({ key }) => !KEYWORDS.has(key));
  if (!unknown) return;
  const { key, value, at } = unknown;
  const suggestion = INSTEAD.get(key) ?? didYouMean(key, KEYWORDS.keys());
  const holdsType = looksLikeType(textOf(value) ?? '') && !key.startsWith('$');
  const isMisspelt = suggestion !== undefined && (!holdsType || /`(?:type|items)`\?/.test(suggestion));
  if (key.endsWith('?') || (!isMisspelt && (holdsType || value.kind === 'mapping'))) {
    throw needsProperties(`\`${key}\` is not a keyword.`, unknown, field);
  }
  throw new VengeanceError('KEYWORD_UNKNOWN', {
    message: `\`${key}\` is not a ${INSTEAD.has(key) ? 'supported ' : ''}keyword.`,
    fix: suggestion ?? 'Use a keyword of JSON Schema, such as `type`, `default`, `enum` or `description`.',
    at,
  });
}

/** `book: { title: string }` is valid JSON Schema, but means anything at all, with the title "string". */
export function checkLabels(rule: Rule, { entries }: MappingNode, field: string): void {
  const describes = ({ key }: MappingEntry): boolean => KEYWORDS.get(key)?.takes === 'text';
  const isBare = entries.every((entry) => describes(entry) || (entry.key === 'type' && hasType(rule, 'object')));
  // "file" is as likely to be meant as a title.
  const isType = (text = ''): boolean => text !== 'file' && looksLikeType(text);
  const entry = entries.find((entry) => describes(entry) && isType(textOf(entry.value)));
  if (isBare && entry) throw needsProperties(`Here \`${entry.key}\` is a keyword, and not a field.`, entry, field);
}

function needsProperties(cause: string, { key, value, at }: MappingEntry, field: string): VengeanceError {
  return new VengeanceError('FIELD_NEEDS_PROPERTIES', {
    message: `${cause} Nested fields go under \`properties:\`.`,
    fix:
      field === 'properties'
        ? 'At the top of the fence, list the fields directly, without `type: object` and `properties:`.'
        : `Write:\n\n${field.endsWith('[]') ? 'items' : field}:\n  properties:\n    ${key}: ${textOf(value) ?? '…'}`,
    at,
  });
}

/** At the top of a fence `if` and `then` would be two fields, and their condition would never hold. */
export function checkTopCondition(entries: readonly MappingEntry[]): void {
  const find = (name: string): MappingEntry | undefined =>
    entries.find(({ key, value }) => key === name && value.kind === 'mapping');
  const condition = find('if');
  if (!condition || !(find('then') ?? find('else'))) return;
  const fix = 'Write:\n\nallOf:\n  - if: …\n    then: …';
  throw invalidKeyword('At the top of a fence, `if` is the name of a field.', fix, condition.at);
}

/** Refuses keywords that would do nothing, or that no value could meet. */
export function checkConsistency(rule: Rule, entries: readonly MappingEntry[]): void {
  const find = (keyword: string): MappingEntry | undefined => entries.find(({ key }) => key === keyword);
  for (const entry of entries) checkApplies(rule, entry);
  checkOptions(rule, find('const') ?? find('enum'));
  checkDates(rule, find);
  for (const [low, high] of RANGES) {
    const [min, max] = [low, high].map((keyword) => (rule as Record<string, unknown>)[keyword]);
    const at = find(high)?.at;
    if (at && (typeof min === 'string' ? timeOf(min) > timeOf(max) : Number(min) > Number(max))) {
      throw invalidKeyword(`\`${high}\` is below \`${low}\`, so nothing can fit.`, 'Swap them.', at);
    }
  }
  const branch = find('then') ?? find('else');
  if (branch && !rule.if) throw invalidKeyword(`\`${branch.key}\` has no \`if\`.`, 'Add an `if` beside it.', branch.at);
  // Beside a union, the fields may be declared in its branches.
  if (rule.properties && !rule.allOf && !rule.anyOf && !rule.oneOf) {
    const declared = Object.keys(rule.properties);
    const dependencies = find('dependentRequired')?.value;
    for (const { key, at, value } of dependencies?.kind === 'mapping' ? dependencies.entries : []) {
      checkDeclared(key, at, declared);
      for (const item of value.kind === 'list' ? value.items : []) checkDeclared(textOf(item) ?? '', item.at, declared);
    }
  }
}

function checkDeclared(name: string, at: Position, declared: readonly string[]): void {
  if (declared.includes(name)) return;
  throw invalidKeyword(`\`${name}\` is not a field here.`, didYouMean(name, declared) ?? 'Declare it.', at);
}

function checkApplies(rule: Rule, { key, at }: MappingEntry): void {
  const types = KEYWORDS.get(key)?.types;
  if (!types) return;
  if (rule.model) {
    if (key === 'required' || key === 'dependentRequired') return;
    const fix = `Put it in the model, or combine the two with \`allOf: [${rule.model}, { ${key}: … }]\`.`;
    throw invalidKeyword(`\`${key}\` cannot be added to the model \`${rule.model}\`.`, fix, at);
  }
  if (!rule.types || types.some((type) => hasType(rule, type))) return;
  const side = /^(?:min|max)/.exec(key)?.[0];
  const ending = hasType(rule, 'string') ? 'Length' : hasType(rule, 'array') ? 'Items' : 'imum';
  const sibling = KEYWORDS.get(`${side}${ending}`)?.types?.some((type) => hasType(rule, type));
  const fixes = [
    sibling && `Did you mean \`${side}${ending}\`?`,
    hasType(rule, 'array') && 'To apply it to each item, put it under `items:`.',
  ];
  const message = `\`${key}\` is for ${either(types)} fields, and this one is ${either(rule.types)}.`;
  throw invalidKeyword(message, fixes.filter(Boolean).join(' ') || 'Remove it, or change the type.', at);
}

function checkOptions(rule: Rule, entry: MappingEntry | undefined): void {
  if (!entry) return;
  const types = rule.model ? [] : rule.types?.filter((type) => type !== 'date');
  const misfit = optionsOf(rule)?.find((option) => option !== null && types?.every((type) => !isOfType(option, type)));
  if (misfit === undefined) return;
  let fix = 'Remove `type`: the options imply it.';
  if (hasType(rule, 'array')) fix = `To apply it to each item, put \`${entry.key}\` under \`items:\`.`;
  else if (hasType(rule, 'string')) fix = 'If it is meant as text, put it in quotes.';
  throw invalidKeyword(`The option \`${misfit}\` does not have the type of its field.`, fix, entry.value.at);
}

function checkDates(rule: Rule, find: (keyword: string) => MappingEntry | undefined): void {
  const isDate = hasType(rule, 'date') && !hasType(rule, 'string');
  for (const keyword of BOUNDS) {
    const at = find(keyword)?.value.at;
    if (!at || isDate === (typeof rule[keyword] === 'string')) continue;
    const fix = isDate ? `For example, \`${keyword}: 2026-01-31\`.` : 'Write a number, or give the field `type: date`.';
    throw invalidKeyword(`\`${keyword}\` must be a ${isDate ? 'date' : 'number'} here.`, fix, at);
  }
  const format = find('format');
  if (format && isDate && rule.format !== 'date' && rule.format !== 'date-time') {
    throw invalidKeyword('The format of a date is `date` or `date-time`.', 'Or use `type: string`.', format.value.at);
  }
}
