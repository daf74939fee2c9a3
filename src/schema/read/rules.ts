import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { optionsOf, type Rule, type TypeName } from '../runtime/rule.ts';
import { type DataNode, type MappingEntry, type MappingNode, textOf } from '../syntax/tree.ts';
import { checkConsistency, checkKeywordNames, checkLabels, checkTopCondition } from './consistency.ts';
import { checkPattern, invalidKeyword, readKeywordValue, wrongValue } from './keyword-values.ts';
import { KEYWORDS, TOP_KEYWORDS } from './keywords.ts';
import { readSiblingMention, resolveSiblings, type SiblingMention } from './siblings.ts';
import { looksLikeType, readTypeName, typeOfOption } from './type-names.ts';

/** A default, which can be checked only once the models are known. */
export interface WrittenDefault {
  readonly field: string;
  readonly rule: Rule;
  readonly at: Position;
}

export function fieldName(key: string): string {
  return key.endsWith('?') ? key.slice(0, -1) : key;
}

/** Spells out the shorthands of one fence, and notes the models and defaults that it meets. */
export class RuleReader {
  readonly references = new Map<string, Position>();
  readonly defaults: WrittenDefault[] = [];
  readonly #mentions: SiblingMention[] = [];

  top({ entries }: MappingNode): Rule {
    checkTopCondition(entries);
    const keywords = entries.filter(({ key }) => TOP_KEYWORDS.includes(key));
    const fields = entries.filter((entry) => !keywords.includes(entry));
    // Here `open: false` is far more likely meant as a default than as the schema `false`.
    const flag = fields.find(({ value }) => flagOf(value) !== undefined);
    if (flag) throw notAField(flag.value, flag.key);
    const rule: Rule = { types: ['object'], properties: this.#fields(fields) };
    for (const entry of keywords) Object.assign(rule, { [entry.key]: this.#keyword(entry, entry.key, rule) });
    checkConsistency(rule, keywords);
    resolveSiblings(rule, this.#mentions);
    return rule;
  }

  #fields(entries: readonly MappingEntry[]): Record<string, Rule> {
    const fields = new Map<string, Rule>();
    for (const { key, at, value } of entries) {
      const name = fieldName(key);
      if (fields.has(name)) throw invalidField(`\`${name}\` is declared twice.`, 'Remove one of the two.', at);
      checkName(name, at);
      const rule = this.#rule(value, key);
      const isOptional = name !== key || rule.default !== undefined || flagOf(value) === false;
      fields.set(name, isOptional ? Object.assign(rule, { optional: true }) : rule);
    }
    return Object.fromEntries(fields);
  }

  /** `field` has its `?`, which a hint must keep. `given` is what the shorthand `T[]` has already said of the items. */
  #rule(node: DataNode, field: string, given: Rule = {}): Rule {
    const text = textOf(node);
    if (text !== undefined) return this.#typeName(text, node.at);
    const flag = flagOf(node);
    if (flag !== undefined) return flag ? {} : { not: {} };
    if (node.kind !== 'mapping') throw notAField(node, field);
    checkKeywordNames(node, field);

    const type = node.entries.find(({ key }) => key === 'type');
    const rule = type ? this.#type(type) : given;
    const entries = node.entries.filter((entry) => !this.#noteMention(entry, rule));
    for (const entry of entries) {
      if (entry === type) continue;
      const value = this.#keyword(entry, field, rule);
      Object.assign(rule, { [entry.key]: value });
      if (entry.key === 'default') this.defaults.push({ field: fieldName(field), rule, at: entry.value.at });
    }
    const implied = !type && !rule.types && !rule.model && impliedTypes(rule, entries);
    if (implied) rule.types = implied;
    checkLabels(rule, node, field);
    checkConsistency(rule, entries);
    applyRequired(rule);
    return rule;
  }

  /** Whether the entry names a sibling, which is then noted on the rule. */
  #noteMention(entry: MappingEntry, rule: Rule): boolean {
    const mention = readSiblingMention(entry, rule);
    if (!mention) return false;
    rule.siblings = { ...rule.siblings, [mention.keyword]: mention.sibling };
    this.#mentions.push(mention);
    return true;
  }

  #typeName(text: string, at: Position): Rule {
    return readTypeName(text, at, (name) => this.references.set(name, this.references.get(name) ?? at));
  }

  #type(entry: MappingEntry): Rule {
    const { value } = entry;
    const rules = (value.kind === 'list' ? value.items : [value]).map((node) => {
      const text = value.kind === 'list' && node.kind === 'scalar' && node.value === null ? 'null' : textOf(node);
      if (text !== undefined) return this.#typeName(text, node.at);
      const fix = 'If `type` is a nested field, put it under `properties:`.';
      throw invalidKeyword('`type` must be the name of a type, or a list of them.', fix, node.at);
    });
    const [first, second] = rules;
    if (!first) throw wrongValue(entry, 'the name of a type', 'string');
    if (!second) return first;
    if (rules.some((rule) => !rule.types || rule.items)) return { anyOf: rules };
    return { types: [...new Set(rules.flatMap((rule) => rule.types ?? []))] };
  }

  #keyword(entry: MappingEntry, field: string, owner: Rule): unknown {
    const { key, value: node } = entry;
    const takes = KEYWORDS.get(key)?.takes ?? 'anything';
    if (takes === 'rule') return this.#rule(node, key);
    if (takes === 'rule or flag') {
      if (flagOf(node) !== undefined) return flagOf(node) && {};
      return this.#rule(node, key === 'items' ? `${fieldName(field)}[]` : key, (key === 'items' && owner.items) || {});
    }
    if (takes === 'rules') {
      if (node.kind !== 'list' || node.items.length === 0)
        throw wrongValue(entry, 'a list of types', '[string, number]');
      return node.items.map((item) => this.#rule(item, field));
    }
    if (takes !== 'fields' && takes !== 'rules by name' && takes !== 'rules by pattern') {
      return readKeywordValue(entry, takes);
    }
    if (node.kind !== 'mapping') throw wrongValue(entry, 'a mapping of names to types', '{ name: string }');
    if (takes === 'fields') return this.#fields(node.entries);
    for (const { key: name, at } of node.entries) {
      if (takes === 'rules by pattern' && name !== '__proto__') checkPattern(name, at);
      else checkName(name, at);
    }
    return Object.fromEntries(node.entries.map((inner) => [inner.key, this.#rule(inner.value, inner.key)]));
  }
}

function flagOf(node: DataNode): boolean | undefined {
  return node.kind === 'scalar' && typeof node.value === 'boolean' ? node.value : undefined;
}

function impliedTypes(rule: Rule, entries: readonly MappingEntry[]): TypeName[] | undefined {
  const options = optionsOf(rule);
  if (options) return [...new Set(options.map(typeOfOption))];
  const type = entries.map(({ key }) => KEYWORDS.get(key)?.types?.[0]).find(Boolean);
  return type && [type];
}

/** Where `required` is written out, as in plain JSON Schema, the fields that it leaves out are optional. */
function applyRequired(rule: Rule): void {
  const { required, properties = {} } = rule;
  if (!required) return;
  rule.required = [...new Set(required)].filter(
    (name) => !Object.hasOwn(properties, name) || properties[name]?.optional,
  );
  for (const [name, field] of Object.entries(properties)) if (!required.includes(name)) field.optional = true;
}

function invalidField(message: string, fix: string, at: Position): VengeanceError {
  return new VengeanceError('FIELD_INVALID', { message, fix, at });
}

function checkName(name: string, at: Position): void {
  if (name === '' || name === '__proto__') throw invalidField(`A field cannot be named \`${name}\`.`, 'Rename it.', at);
  if (name.includes('?') || name !== name.trim()) {
    const fix = `An optional field has one \`?\` right after its name: \`${name.replaceAll('?', '').trim()}?\`.`;
    throw invalidField(`The name \`${name}\` has a \`?\` or a space out of place.`, fix, at);
  }
  if (!/[.[\]]/.test(name)) return;
  const fix = 'Nested fields go under `properties:`, and `[]` goes after the type, as in `tags: string[]`.';
  throw invalidField(`The name \`${name}\` has a dot or a bracket, which would read as a path.`, fix, at);
}

function notAField(node: DataNode, key: string): VengeanceError {
  const field = fieldName(key);
  if (node.kind === 'list') {
    const texts = node.items.map((item) => (item.kind === 'scalar' ? String(item.value) : '…'));
    let written = `{ ${texts.length > 0 && texts.every(looksLikeType) ? 'type' : 'enum'}: [${texts.join(', ')}] }`;
    if (texts.length === 1 && looksLikeType(texts[0] ?? '')) written = `${texts[0]}[]`;
    else if (texts.length === 0 || texts.includes('…')) written = '{ type: array, items: … }';
    return invalidField(`\`${field}\` is a list, not a type.`, `Write \`${key}: ${written}\`.`, node.at);
  }
  const value = node.kind === 'scalar' ? node.value : null;
  if (value === null) return invalidField(`\`${field}\` has no type.`, `Write one, as in \`${key}: string\`.`, node.at);
  const fix = `For a default, write \`${key}: { type: ${typeof value}, default: ${value} }\`.`;
  return invalidField(`\`${field}\` has a value where its type should be.`, fix, node.at);
}
