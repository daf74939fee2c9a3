import type * as Jsonc from 'jsonc-parser';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Excerpt } from '../../diagnostics/position.ts';
import { lazy } from '../../files/lazy.ts';
import { MAX_DEPTH } from '../runtime/values.ts';
import { type DataNode, locator, mappingNode, nestedTooDeeply, scalarNode } from './tree.ts';

export const jsonc = lazy<typeof Jsonc>('jsonc-parser');

const QUOTE_IT =
  'Put names and text in double quotes, as in `{ "title": "Hello" }`, or mark the fence or file as `yaml`.';
const ESCAPE_IT = 'Write a backslash as `\\\\`, a tab as `\\t` and a line break as `\\n`.';

const EXPLANATIONS: Record<string, readonly [cause: string, fix: string]> = {
  InvalidSymbol: ['this is not a JSON name or value', QUOTE_IT],
  PropertyNameExpected: ['a name is missing', QUOTE_IT],
  ValueExpected: ['a value is missing', 'Write a value here, or `null`.'],
  ColonExpected: ['a colon is missing', 'Put `:` between the name and its value.'],
  CommaExpected: ['a comma is missing', 'Put `,` after the value before this one.'],
  CloseBraceExpected: ['an object is not closed', 'Add the missing `}`.'],
  CloseBracketExpected: ['a list is not closed', 'Add the missing `]`.'],
  EndOfFileExpected: ['there is more after the first value', 'Put all names inside one pair of braces.'],
  UnexpectedEndOfComment: ['a comment is not closed', 'Add the missing `*/`.'],
  UnexpectedEndOfString: ['a string is not closed', 'Add the missing `"` on this line.'],
  UnexpectedEndOfNumber: ['a number is cut short', 'Write it in full, as in `1.5`.'],
  InvalidNumberFormat: ['a number is malformed', 'Write it in full, as in `1.5`.'],
};

/** JSON with comments and trailing commas. Undefined if the text holds no value. */
export function parseJson(source: Excerpt): DataNode | undefined {
  const locate = locator(source);
  const errors: Jsonc.ParseError[] = [];
  let root: Jsonc.Node | undefined;
  try {
    root = jsonc().parseTree(source.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (error) {
    throw Object(error).name === 'RangeError' ? nestedTooDeeply(source.start) : error;
  }

  const [error] = errors;
  if (error) {
    const code = jsonc().printParseErrorCode(error.error);
    const [cause, fix] = EXPLANATIONS[code] ?? ['a string holds a character that needs an escape', ESCAPE_IT];
    throw new VengeanceError('DATA_SYNTAX', { message: `Invalid JSON: ${cause}.`, fix, at: locate(error.offset) });
  }

  function convert({ type, offset, length, value, children = [] }: Jsonc.Node, depth: number): DataNode {
    const at = locate(offset);
    if (type !== 'array' && type !== 'object') return scalarNode(value, at, source.text.slice(offset, offset + length));
    if (depth > MAX_DEPTH) throw nestedTooDeeply(at);
    if (type === 'array') return { kind: 'list', at, items: children.map((item) => convert(item, depth + 1)) };
    const entries = children.map((property) => {
      const [name, content] = property.children as [Jsonc.Node, Jsonc.Node];
      return { key: String(name.value), at: locate(name.offset), value: convert(content, depth + 1) };
    });
    return mappingNode(entries, at);
  }
  return root && convert(root, 0);
}
