import type * as Jsonc from 'jsonc-parser';
import type * as Yaml from 'yaml';
import { jsonc } from '../../../schema/syntax/json.ts';
import { yaml } from '../../../schema/syntax/yaml.ts';
import type { Span } from '../text/splice.ts';

export type DataLanguage = 'json' | 'yaml';

/** Where the parts of YAML or JSON stand. To these edits, JSON is YAML's flow style with other quotes. */
export interface Syntax extends Span {
  readonly kind: 'mapping' | 'list' | 'scalar' | 'alias';
  /** Laid out by indentation, and not by brackets. */
  readonly isBlock: boolean;
  readonly pairs: readonly Pair[];
  readonly items: readonly Syntax[];
}

/** It spans from its key to the end of its value. */
export interface Pair extends Span {
  readonly key: string;
  readonly keyEnd: number;
  readonly value: Syntax;
}

/** For text that is known to parse. Undefined if it holds no value. */
export function syntaxOf(text: string, language: DataLanguage): Syntax | undefined {
  if (language === 'json') {
    const root = jsonc().parseTree(text, [], { allowTrailingComma: true });
    return root && fromJson(root);
  }
  const { contents } = yaml().parseDocument(text, { uniqueKeys: false });
  return contents ? fromYaml(contents, text) : undefined;
}

function fromJson({ type, offset, length, children = [] }: Jsonc.Node): Syntax {
  const pairs = (type === 'object' ? children : []).map((property) => {
    const [key, node] = property.children as [Jsonc.Node, Jsonc.Node];
    const value = fromJson(node);
    return { key: String(key.value), start: key.offset, keyEnd: key.offset + key.length, end: value.end, value };
  });
  const kind = type === 'object' ? 'mapping' : type === 'array' ? 'list' : 'scalar';
  const items = type === 'array' ? children.map(fromJson) : [];
  return { kind, start: offset, end: offset + length, isBlock: false, pairs, items };
}

function fromYaml(node: Yaml.ParsedNode, text: string): Syntax {
  const { isAlias, isMap, isSeq } = yaml();
  const [start, stop] = node.range;
  const pairs = (isMap(node) ? node.items : []).map(({ key, value: held }) => {
    const value = fromYaml(held ?? key, text);
    const [keyStart, keyEnd] = key.range;
    return { key: (key as Yaml.Scalar.Parsed).source, start: keyStart, keyEnd, end: value.end, value };
  });
  const items = isSeq(node) ? node.items.map((item) => fromYaml(item, text)) : [];
  const isBlock = (isMap(node) || isSeq(node)) && !node.flow;
  // The library's range of a block takes in the line breaks and comments after it.
  const end = isBlock
    ? (pairs.at(-1) ?? items.at(-1))?.end
    : start + text.slice(start, stop).replace(/\n\s*$/, '').length;
  const kind = isMap(node) ? 'mapping' : isSeq(node) ? 'list' : isAlias(node) ? 'alias' : 'scalar';
  return { kind, start, end: end ?? stop, isBlock, pairs, items };
}

/** Where the comments are, in order. */
export function commentsOf(text: string, language: DataLanguage): Span[] {
  const found: Span[] = [];
  if (language === 'json') {
    jsonc().visit(text, { onComment: (start, length) => found.push({ start, end: start + length }) });
    return found;
  }
  if (!text.includes('#')) return found;
  const visit = (token: unknown): void => {
    if (typeof token !== 'object' || token === null) return;
    const { type, offset, source } = token as Yaml.CST.SourceToken;
    if (type === 'comment') found.push({ start: offset, end: offset + source.length });
    else Object.values(token).forEach(visit);
  };
  visit([...new (yaml().Parser)().parse(text)]);
  return found.sort((a, b) => a.start - b.start);
}
