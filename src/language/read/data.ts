import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Position } from '../../diagnostics/position.ts';
import { readFields } from '../../editor/edits/fields/read.ts';
import type { Field } from '../../editor/protocol/module.ts';
import { type DataSource, readMapping } from '../../schema/data.ts';
import { KEYWORDS, TOP_KEYWORDS } from '../../schema/read/keywords.ts';
import { fieldName } from '../../schema/read/rules.ts';
import { type DataNode, type MappingEntry, plainValue, textOf } from '../../schema/syntax/tree.ts';
import type { TextRange } from '../types.ts';
import { rangeAt } from './ranges.ts';

const MOST_SKIPPED = 10;

/** A name that can follow `$.`, or be passed as an argument: a declared field, a default, or one that is only read. */
export interface Member extends Pick<Field, 'name' | 'path' | 'type' | 'list' | 'optional' | 'keywords'> {
  /** Of its name, where it is declared. */
  readonly range: TextRange;
  readonly members: readonly Member[];
}

/** A name in a data fence. */
export interface DataWord {
  readonly text: string;
  readonly range: TextRange;
}

export interface ReadData {
  /** As it parses, with spaces in place of broken lines. */
  readonly source: DataSource;
  readonly entries: readonly MappingEntry[];
  readonly isWhole: boolean;
}

/** Reads YAML or JSON, and skips the lines that the parser stops at. */
export function readData(written: DataSource): ReadData {
  const lines = written.text.split('\n');
  for (let skipped = 0; skipped <= MOST_SKIPPED; skipped++) {
    const source = { ...written, text: lines.join('\n') };
    const { value, error } = attempt(() => readMapping(source));
    if (value) return { source, entries: value.entries, isWhole: skipped === 0 };
    const reported = (VengeanceError.problemOf(error).at?.line ?? 0) - written.start.line;
    const broken = lines.findLastIndex((line, index) => index <= reported && line.trim() !== '');
    if (broken < 0) break;
    lines[broken] = '';
  }
  return { source: { ...written, text: '' }, entries: [], isWhole: false };
}

/** The fields of Attributes, of a Model or of `@locals`. */
export function declaredMembers({ source, entries }: ReadData): Member[] {
  const placed = (fields: readonly Field[], among: readonly MappingEntry[]): Member[] =>
    fields.flatMap(({ fields: inner, ...field }) => {
      const entry = among.find(({ key }) => fieldName(key) === field.name);
      if (!entry) return [];
      const nested = entriesOf(child(field.list ? child(entry.value, 'items') : entry.value, 'properties'));
      return { ...field, range: wordAt(entry.at, field.name).range, members: placed(inner, nested) };
    });
  return placed(readFields(source), entries);
}

/** The keys of Defaults, each with the type of its value. */
export function defaultMembers(entries: readonly MappingEntry[], parent: readonly string[] = []): Member[] {
  return entries.map(({ key: name, at, value }) => {
    const item = value.kind === 'list' ? value.items[0] : value;
    const plain = item && plainValue(item);
    const path = [...parent, name];
    return {
      name,
      path,
      type: plain === undefined || plain === null ? 'any' : typeof plain,
      list: value.kind === 'list',
      optional: true,
      keywords: { default: plainValue(value) } as Member['keywords'],
      range: wordAt(at, name).range,
      members: defaultMembers(entriesOf(item), path),
    };
  });
}

/** The words of a declaration that are no field's name. Types come without their `[]`. */
export function wordsOf({ entries }: ReadData): { types: DataWord[]; keywords: DataWord[] } {
  const [types, keywords] = [[] as DataWord[], [] as DataWord[]];
  const visitRule = (node: DataNode): void => {
    const text = textOf(node);
    if (text !== undefined) types.push(wordAt(node.at, text.replace(/(?:\[\])+$/, '')));
    if (node.kind === 'list') node.items.forEach(visitRule);
    entriesOf(node).forEach(visitKeyword);
  };
  const visitKeyword = ({ key, at, value }: MappingEntry): void => {
    keywords.push(wordAt(at, key));
    const takes = KEYWORDS.get(key)?.takes ?? '';
    if (takes === 'fields' || takes.startsWith('rules by'))
      for (const inner of entriesOf(value)) visitRule(inner.value);
    else if (takes === 'type' || takes.startsWith('rule')) visitRule(value);
  };
  for (const entry of entries) {
    if (TOP_KEYWORDS.includes(entry.key)) visitKeyword(entry);
    else visitRule(entry.value);
  }
  return { types, keywords };
}

/** A scalar's position is that of its opening quote, if it has one. */
export function wordAt(at: Position, text: string): DataWord {
  const first = at.file.text.split('\n', at.line).at(-1)?.[at.column - 1];
  const column = at.column + Number(first === '"' || first === "'");
  return { text, range: rangeAt({ ...at, column }, text.length) };
}

function entriesOf(node: DataNode | undefined): readonly MappingEntry[] {
  return node?.kind === 'mapping' ? node.entries : [];
}

function child(node: DataNode | undefined, key: string): DataNode | undefined {
  return entriesOf(node).find((entry) => entry.key === key)?.value;
}
