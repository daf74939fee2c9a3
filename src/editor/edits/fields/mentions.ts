import { TOP_KEYWORDS } from '../../../schema/read/keywords.ts';
import { fieldName } from '../../../schema/read/rules.ts';
import type { Json } from '../../protocol/files.ts';
import type { DataDocument } from '../data/document.ts';
import { isObject, type Keys } from '../data/values.ts';
import { refuse } from '../refuse.ts';
import { keywordsOf, siblingIn } from './field-type.ts';

/** The keywords whose rules speak of the same object as the one that they stand in. */
const CONDITIONS = ['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else', 'dependentSchemas'];

/** Follows a field's new name, or its removal, in the `required` and `dependentRequired` of the object at `owner`. */
export function updateMentions(document: DataDocument, owner: Keys, name: string, to: string | undefined): void {
  const own = keywordsOf(document.get(owner));
  const condition = (owner.length > 0 ? CONDITIONS : TOP_KEYWORDS).find((keyword) =>
    conditionNames(keyword, own[keyword], name),
  );
  if (condition) {
    refuse(`\`${condition}\` has a rule about \`${name}\`, which would be left behind.`, 'Change both in the code.');
  }
  const renamed = (names: Json[]): Json[] => names.flatMap((one) => (one === name ? (to ?? []) : [one]));
  const required = requiredOf(document, owner);
  if (required) document.set([...owner, 'required'], renamed(required));

  const keys = [...owner, 'dependentRequired'];
  const dependencies = document.get(keys);
  if (!isObject(dependencies)) return;
  let remaining = Object.keys(dependencies).length;
  for (const [field, names] of Object.entries(dependencies)) {
    if (!Array.isArray(names)) continue;
    const kept = renamed(names);
    if (to === undefined && (field === name || (kept.length === 0 && names.length > 0))) {
      document.remove(--remaining === 0 ? keys : [...keys, field]);
      continue;
    }
    document.set([...keys, field], kept);
    if (field === name && to !== undefined) document.rename([...keys, field], to);
  }
}

/** Follows a field's new name in the rules that compare the fields at `fields` with it. */
export function updateComparisons(document: DataDocument, fields: Keys, name: string, to: string): void {
  for (const [key, written] of Object.entries(keywordsOf(document.get(fields)))) {
    for (const [keyword, value] of Object.entries(keywordsOf(written))) {
      if (siblingIn(keyword, value) === name) document.set([...fields, key, keyword, 'field'], to);
    }
  }
}

function conditionNames(keyword: string, value: Json | undefined, name: string): boolean {
  if (!CONDITIONS.includes(keyword)) return false;
  if (keyword !== 'dependentSchemas') return [value].flat().some((rule) => ruleNames(rule, name));
  return Object.entries(keywordsOf(value)).some(([field, rule]) => field === name || ruleNames(rule, name));
}

function ruleNames(rule: Json | undefined, name: string): boolean {
  const { required, properties, dependentRequired, ...others } = keywordsOf(rule);
  const names = [
    required,
    Object.keys(keywordsOf(properties)).map(fieldName),
    Object.entries(keywordsOf(dependentRequired)).flat(),
  ];
  if (names.some((list) => Array.isArray(list) && (list as unknown[]).flat().includes(name))) return true;
  return Object.entries(others).some(([keyword, value]) => conditionNames(keyword, value, name));
}

/** Where an object lists its required fields, as plain JSON Schema does, puts a name in that list or takes it out. */
export function listAsRequired(document: DataDocument, owner: Keys, name: string, isRequired: boolean): void {
  const required = requiredOf(document, owner);
  if (!required || required.includes(name) === isRequired) return;
  document.set([...owner, 'required'], isRequired ? [...required, name] : required.filter((one) => one !== name));
}

/** At the top of a fence, `required` is a field like any other. */
export function requiredOf(document: DataDocument, owner: Keys): Json[] | undefined {
  const required = document.get([...owner, 'required']);
  return owner.length > 0 && Array.isArray(required) ? required : undefined;
}
