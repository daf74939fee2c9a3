import type * as Yaml from 'yaml';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Excerpt, Position } from '../../diagnostics/position.ts';
import { lazy } from '../../files/lazy.ts';
import { MAX_DEPTH } from '../runtime/values.ts';
import { type DataNode, locator, type MappingEntry, mappingNode, nestedTooDeeply, scalarNode } from './tree.ts';
import {
  bareKeyTrap,
  commentTrap,
  explainYamlError,
  misplacedNoBreakSpace,
  noBreakSpaceTrap,
  symbolTrap,
} from './yaml-traps.ts';

export const yaml = lazy<typeof Yaml>('yaml');

/** Aliases of aliases double the data with each line, so what they add is counted. */
const MAX_ALIASED_VALUES = 10_000;
const PLAIN_TAG = /^tag:yaml\.org,2002:(?:str|int|float|bool|null|seq|map)$/;

type Pair = Yaml.Pair<Yaml.ParsedNode, Yaml.ParsedNode | null>;

/** Undefined if the text holds no value. */
export function parseYaml(source: Excerpt): DataNode | undefined {
  let document: Yaml.Document.Parsed;
  try {
    // The library's own search for duplicate keys takes quadratic time.
    document = yaml().parseDocument(source.text, { prettyErrors: false, uniqueKeys: false });
  } catch (error) {
    throw Object(error).name === 'RangeError' ? nestedTooDeeply(source.start) : error;
  }
  const [error] = document.errors;
  if (error)
    throw error.code === 'RESOURCE_EXHAUSTION' ? nestedTooDeeply(source.start) : explainYamlError(source, error);
  const misread = yaml().isScalar(document.contents) && misplacedNoBreakSpace(source);
  if (misread) throw misread;
  return document.contents ? new Converter(source).convert(document.contents, 0) : undefined;
}

class Converter {
  readonly #text: string;
  readonly #locate: (offset: number) => Position;
  readonly #anchors = new Map<string, DataNode>();
  #aliasedValues = 0;

  constructor(source: Excerpt) {
    this.#text = source.text;
    this.#locate = locator(source);
  }

  convert(node: Yaml.ParsedNode, depth: number): DataNode {
    const at = this.#locate(node.range[0]);
    if (yaml().isAlias(node)) return this.#alias(node.source, at, depth);
    if (node.tag && !PLAIN_TAG.test(node.tag)) {
      throw new VengeanceError('DATA_NOT_PLAIN', {
        message: `YAML reads \`${node.tag.replace('tag:yaml.org,2002:', '!!')}\` as a tag, and only plain data is allowed.`,
        fix: 'Remove the tag, or put the text in quotes.',
        at,
      });
    }
    // An HTML entity, such as `&nbsp;`, would be an anchor and vanish.
    if (node.anchor?.endsWith(';')) throw symbolTrap(`&${node.anchor}`, at);
    let converted: DataNode;
    if (yaml().isScalar(node)) converted = this.#scalar(node, at);
    else if (depth > MAX_DEPTH) throw nestedTooDeeply(at);
    else if (yaml().isMap(node)) converted = this.#mapping(node.items, at, depth);
    else converted = { kind: 'list', at, items: node.items.map((item) => this.convert(item, depth + 1)) };
    if (node.anchor) this.#anchors.set(node.anchor, converted);
    return converted;
  }

  #scalar({ value, source, range: [start, end] }: Yaml.Scalar.Parsed, at: Position): DataNode {
    // `# note` after an empty value is a comment on purpose; `#fff` is not.
    const comment = start === end ? /^([ \t]*)(#[^\s,]+)/.exec(this.#text.slice(start, start + 200)) : null;
    if (comment?.[2]) throw commentTrap(comment[2], this.#locate(start + (comment[1]?.length ?? 0)));
    return scalarNode(value, at, source);
  }

  #mapping(pairs: readonly Pair[], at: Position, depth: number): DataNode {
    const own: MappingEntry[] = [];
    const merged: MappingEntry[] = [];
    for (const [index, pair] of pairs.entries()) {
      const key = this.#keyOf(pair);
      const keyAt = this.#locate(pair.key.range[0]);
      if (!pair.value) throw bareKeyTrap(key, keyAt, this.#textCutByComma(pairs, index));
      const value = this.convert(pair.value, depth + 1);
      const sources = value.kind === 'list' ? value.items : [value];
      if (key === '<<' && sources.every((source) => source.kind === 'mapping')) {
        for (const entry of sources.flatMap((source) => source.entries)) merged.push(entry);
      } else own.push({ key, at: keyAt, value });
    }
    const taken = new Set(own.map(({ key }) => key));
    return mappingNode([...merged.filter(({ key }) => !taken.has(key) && taken.add(key)), ...own], at);
  }

  #keyOf({ key }: Pair): string {
    if (this.#text[key.range[0]] === '\u00a0') throw noBreakSpaceTrap(this.#locate(key.range[0]));
    if (yaml().isScalar(key)) return key.source;
    throw new VengeanceError('DATA_NOT_PLAIN', {
      message: 'A name must be text, but YAML reads this one as a list, a mapping or an alias.',
      fix: 'Put text that starts with `{`, `[` or `*` in quotes.',
      at: this.#locate(key.range[0]),
    });
  }

  /** The unquoted text before the pair at `index`, together with the pieces that commas cut from it. */
  #textCutByComma(pairs: readonly Pair[], index: number): { key: string; text: string } | undefined {
    const before = pairs[index - 1];
    if (!before || !yaml().isScalar(before.value) || before.value.type !== 'PLAIN') return undefined;
    let last = index;
    while (pairs[last + 1]?.value === null) last++;
    return { key: this.#keyOf(before), text: this.#text.slice(before.value.range[0], pairs[last]?.key.range[1]) };
  }

  #alias(name: string, at: Position, depth: number): DataNode {
    // An anchor is known only once its value is complete, so nothing can contain itself.
    const target = this.#anchors.get(name);
    if (!target) throw symbolTrap(`*${name}`, at);
    const count = (node: DataNode, level: number): void => {
      if (++this.#aliasedValues > MAX_ALIASED_VALUES) {
        const message = `Aliases repeat more than the limit of ${MAX_ALIASED_VALUES} values.`;
        throw new VengeanceError('DATA_TOO_LARGE', { message, fix: 'Use fewer aliases inside aliases.', at });
      }
      if (node.kind === 'scalar') return;
      if (level > MAX_DEPTH) throw nestedTooDeeply(at);
      for (const child of node.kind === 'list' ? node.items : node.entries.map(({ value }) => value)) {
        count(child, level + 1);
      }
    };
    count(target, depth);
    return target;
  }
}
