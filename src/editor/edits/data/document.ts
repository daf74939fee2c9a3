import { isDeepStrictEqual } from 'node:util';
import { ifSound } from '../../../diagnostics/outcome.ts';
import { sourceFile, startOf } from '../../../diagnostics/position.ts';
import { type DataSource, readDefaults } from '../../../schema/data.ts';
import type { Json } from '../../protocol/files.ts';
import { orRefuse, refuse } from '../refuse.ts';
import { lineEnd } from '../text/indentation.ts';
import { insertAt, splice } from '../text/splice.ts';
import { blockPairText, extentOf, insertInBlock, linesOf, putBelow, removeFromBlock, replaceInBlock } from './block.ts';
import { flowPairText, insertInFlow, isOpen, openUp, removeFromFlow } from './flow.ts';
import { replaceItems } from './lists.ts';
import { inline, pairText } from './print.ts';
import type { DataLanguage, Pair, Syntax } from './syntax.ts';
import { DataText, type PairText } from './text.ts';
import { isObject, type JsonObject, type Keys, valueAt, withValue } from './values.ts';

/** A pair that was cut, to be pasted elsewhere. */
export interface CutPair {
  readonly key: string;
  readonly value: Json;
  readonly written: PairText;
  readonly isBlock: boolean;
  readonly holdsComments: boolean;
}

/**
 * The mapping in a YAML or JSON fence, changed by splices. Each change is also made to the plain data, and is refused
 * unless the new text reads as that data. So an anchor, or any syntax not thought of here, cannot do harm.
 */
export class DataDocument {
  #source: DataText;
  #data: JsonObject;

  constructor(text: string, language: DataLanguage) {
    this.#data = orRefuse(() => read(text, language), 'The fence must be mended first. ');
    this.#source = new DataText(text, language);
  }

  get text(): string {
    return this.#source.text;
  }

  get dataSource(): DataSource {
    return dataSourceOf(this.text, this.#source.language);
  }

  get(keys: Keys): Json | undefined {
    return valueAt(this.#data, keys);
  }

  /** The keys of a mapping as they are written, in order. */
  keysOf(keys: Keys): string[] {
    return this.#syntaxAt(keys)?.pairs.map(({ key }) => key) ?? [];
  }

  /** Whether replacing a value would lose a comment. */
  holdsComments(keys: Keys): boolean {
    const { mapping, pair } = this.#locate(keys);
    const start = mapping.isBlock ? lineEnd(this.text, pair.start) : pair.start;
    const { end } = mapping.isBlock ? extentOf(this.#source, pair) : pair;
    return this.#source.commentsIn({ start, end }).length > 0;
  }

  /** Replaces a value, or adds it at `index` of its mapping, which is by default the end. */
  set(keys: Keys, value: Json, index?: number): void {
    const old = this.get(keys);
    if (isDeepStrictEqual(old, value)) return;
    const [parent, key] = [keys.slice(0, -1), keys.at(-1) ?? ''];
    const mapping = this.#syntaxAt(parent);
    const pair = mapping?.pairs.find((one) => one.key === key);
    if (!mapping || !pair) this.#insert(parent, key, value, index);
    else if (isObject(old) && isObject(value) && pair.value.pairs.length > 0 && Object.keys(value).length > 0) {
      for (const [inner, held] of Object.entries(value)) this.set([...keys, inner], held);
      for (const inner of Object.keys(old)) if (!Object.hasOwn(value, inner)) this.remove([...keys, inner]);
    } else this.#commit(replaced(this.#source, mapping, pair, value, old), withValue(this.#data, keys, value));
  }

  /** Removes a pair with its comments. */
  remove(keys: Keys): void {
    if (this.get(keys) === undefined) return;
    const source = this.#source;
    const { mapping, pair } = this.#locate(keys);
    let text = mapping.isBlock ? removeFromBlock(source, pair) : removeFromFlow(source, mapping, pair);
    if (mapping.isBlock && mapping.pairs.length === 1 && keys.length > 1) {
      // A block with no pairs would read as `null`.
      const colon = text.indexOf(':', this.#locate(keys.slice(0, -1)).pair.keyEnd) + 1;
      text = insertAt(text, colon, ' {}');
    }
    this.#commit(text, withValue(this.#data, keys, undefined));
  }

  rename(keys: Keys, key: string): void {
    const { mapping, pair } = this.#locate(keys);
    const written = inline(key, this.#source.styleOf(mapping), this.text[pair.start]);
    const data = withValue(withValue(this.#data, keys, undefined), [...keys.slice(0, -1), key], this.get(keys));
    this.#commit(splice(this.text, { start: pair.start, end: pair.keyEnd }, written), data);
  }

  cut(keys: Keys): CutPair {
    const source = this.#source;
    const { mapping, pair } = this.#locate(keys);
    const written = mapping.isBlock ? blockPairText(source, mapping, pair) : flowPairText(source, pair);
    const holdsComments =
      mapping.isBlock && source.commentsIn({ ...extentOf(source, pair), start: pair.start }).length > 0;
    const value = this.get(keys) ?? null;
    this.remove(keys);
    return { key: pair.key, value, written, isBlock: mapping.isBlock, holdsComments };
  }

  paste(parent: Keys, cutting: CutPair, index?: number): void {
    this.#insert(parent, cutting.key, cutting.value, index, cutting);
  }

  #insert(parent: Keys, key: string, value: Json, index = Number.POSITIVE_INFINITY, cutting?: CutPair): void {
    const { text, language, unit } = this.#source;
    const data = withValue(this.#data, [...parent, key], value);
    let mapping = this.#syntaxAt(parent);
    const owner = parent.length > 0 ? this.#locate(parent) : undefined;
    if (!mapping && language === 'json') {
      this.#commit(appended(text, '{}'), this.#data);
      mapping = this.#syntaxAt(parent);
    }
    const becomesBlock = !mapping || mapping.isBlock || (mapping.pairs.length === 0 && owner?.mapping.isBlock === true);
    const style = becomesBlock || !mapping ? 'block' : this.#source.styleOf(mapping);
    const written = { above: [], body: pairText(key, value, style, unit), after: '', ...cutting?.written };
    if (cutting?.isBlock && !becomesBlock) {
      if (cutting.holdsComments) refuse(`The comments of \`${key}\` have no place inside braces.`, IN_THE_CODE);
      written.body = pairText(key, value, style, unit);
    }

    const at = Math.max(0, Math.min(index, mapping?.pairs.length ?? 0));
    if (!mapping) this.#commit(appended(text, linesOf(written)), data);
    else if (mapping.isBlock) this.#commit(insertInBlock(this.#source, mapping, at, written), data);
    else if (becomesBlock && owner) this.#commit(putBelow(this.#source, owner.pair, linesOf(written)), data);
    else {
      const isTall = written.above.length > 0 || written.after.trim() !== '' || written.body.includes('\n');
      const needsLines = isTall || (language === 'json' && (isObject(value) || mapping.pairs.length === 0));
      if (needsLines && !isOpen(this.#source, mapping)) this.#commit(openUp(this.#source, mapping), this.#data);
      this.#commit(insertInFlow(this.#source, this.#syntaxAt(parent) ?? mapping, at, written), data);
    }
  }

  #syntaxAt(keys: Keys): Syntax | undefined {
    let node = this.#source.root;
    for (const key of keys) {
      node = node?.pairs.find((pair) => pair.key === key)?.value;
      if (!node || node.kind === 'alias') refuseShared(key);
    }
    return node;
  }

  #locate(keys: Keys): { mapping: Syntax; pair: Pair } {
    const mapping = this.#syntaxAt(keys.slice(0, -1));
    const pair = mapping?.pairs.find(({ key }) => key === keys.at(-1));
    if (!mapping || !pair) refuseShared(keys.at(-1) ?? '');
    return { mapping, pair };
  }

  #commit(text: string, data: JsonObject): void {
    const { language } = this.#source;
    const readBack = ifSound(() => read(text, language));
    if (!isDeepStrictEqual(readBack, data)) {
      const cause = language === 'yaml' && text.includes('&') ? ', as happens where an anchor is used again' : '';
      refuse(`This edit would change more of the fence than was asked${cause}.`, IN_THE_CODE);
    }
    this.#source = new DataText(text, language);
    this.#data = data;
  }
}

const IN_THE_CODE = 'Make the change in the code.';

function replaced(source: DataText, mapping: Syntax, pair: Pair, value: Json, old: Json | undefined): string {
  const list = replaceItems(source, pair.value, value, old);
  if (list !== undefined) return list;
  if (mapping.isBlock) return replaceInBlock(source, pair, value);
  return splice(source.text, pair.value, inline(value, source.styleOf(mapping), source.text[pair.value.start]));
}

function refuseShared(key: string): never {
  refuse(`\`${key}\` comes from a YAML anchor, which other places may share.`, IN_THE_CODE);
}

function appended(text: string, lines: string): string {
  return text.trim() === '' ? lines : `${text}\n${lines}`;
}

function dataSourceOf(text: string, language: DataLanguage): DataSource {
  return { text, language, start: startOf(sourceFile('', text)) };
}

function read(text: string, language: DataLanguage): JsonObject {
  return readDefaults(dataSourceOf(text, language)) as JsonObject;
}
