import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { parseDate } from '../runtime/dates.ts';
import { type DataNode, type MappingEntry, plainValue, textOf } from '../syntax/tree.ts';
import { FORMATS, type KeywordValueKind } from './keywords.ts';
import { looksLikeType } from './type-names.ts';

const FILE_TYPE = /^(?:\.[^\s/*]+|\*\/\*|[\w.+-]+\/(?:\*|[\w.+-]+))$/;

export function invalidKeyword(message: string, fix: string | undefined, at: Position): VengeanceError {
  return new VengeanceError('KEYWORD_INVALID', { message, fix, at });
}

export function wrongValue({ key, value }: MappingEntry, expected: string, example: string): VengeanceError {
  const isField = looksLikeType(textOf(value) ?? '');
  const fix = isField
    ? `If \`${key}\` is a nested field, put it under \`properties:\`.`
    : `For example, \`${key}: ${example}\`.`;
  return invalidKeyword(`\`${key}\` must be ${expected}.`, fix, value.at);
}

/** The value of a keyword that holds no rules. */
export function readKeywordValue(entry: MappingEntry, takes: KeywordValueKind): unknown {
  const node = entry.value;
  const value = plainValue(node);
  const expect = (fits: boolean, expected: string, example: string): unknown => {
    if (!fits) throw wrongValue(entry, expected, example);
    return value;
  };
  switch (takes) {
    case 'text':
      return expect(typeof value === 'string' && value !== '', 'text', "'Some text'");
    case 'flag':
      return expect(typeof value === 'boolean', '`true` or `false`', 'true');
    case 'list':
      return expect(node.kind === 'list', 'a list', '[a, b]');
    case 'count':
      return expect(Number.isSafeInteger(value) && Number(value) >= 0, 'a whole number, 0 or more', '3');
    case 'step':
      return expect(typeof value === 'number' && value > 0, 'a number above 0', '0.01');
    case 'bound':
      return expect(typeof value === 'number' || !!parseDate(textOf(node) ?? ''), 'a number, or an ISO date', '10');
    case 'option':
      return expect(node.kind === 'scalar', 'text, a number, a boolean or `null`', 'true');
    case 'options': {
      const fits = node.kind === 'list' && node.items.length > 0 && node.items.every(({ kind }) => kind === 'scalar');
      return [...new Set(expect(fits, 'a list of texts, numbers or booleans', '[s, m, l]') as unknown[])];
    }
    case 'pattern':
      return checkPattern(expect(typeof value === 'string', 'text, in single quotes', "'^[a-z]+$'") as string, node.at);
    case 'format':
      if (FORMATS.includes(expect(typeof value === 'string', 'the name of a format', 'email') as string)) return value;
      throw invalidKeyword(
        `\`${value}\` is not a format.`,
        didYouMean(String(value), FORMATS) ?? `Use a \`pattern\`, or one of ${FORMATS.join(', ')}.`,
        node.at,
      );
    case 'file types': {
      const kinds = [value]
        .flat()
        .flatMap((text) => String(text).toLowerCase().split(','))
        .map((kind) => kind.trim());
      const fits = kinds.length > 0 && kinds.every((kind) => FILE_TYPE.test(kind));
      expect(fits, 'media types, or endings that start with a dot', "'image/*, .pdf'");
      return kinds.join();
    }
    case 'names':
      if (typeof value !== 'boolean') return expect(isNames(node), 'a list of field names', '[name, email]');
      throw invalidKeyword(
        '`required` is not a flag: a field is required unless it says otherwise.',
        value ? 'Remove it.' : 'Remove it, and put `?` after the name of the field.',
        entry.at,
      );
    case 'dependencies': {
      const fits = node.kind === 'mapping' && node.entries.every((inner) => isNames(inner.value));
      return expect(fits, 'a mapping from a field to the list of fields that it makes required', '{ card: [expiry] }');
    }
    default:
      return value;
  }
}

function isNames(node: DataNode): boolean {
  return node.kind === 'list' && node.items.every((item) => textOf(item) !== undefined);
}

export function checkPattern(pattern: string, at: Position): string {
  try {
    new RegExp(pattern, 'u');
  } catch (error) {
    const fix = 'A pattern is a JavaScript regular expression with the `u` flag: escape only what has a meaning.';
    throw invalidKeyword(`${messageOf(error)}.`, fix, at);
  }
  if (!/^\/\^.*\/[a-z]*$/.test(pattern)) return pattern;
  throw invalidKeyword(
    'A pattern takes no slashes or flags.',
    `Write \`'${pattern.slice(1, pattern.lastIndexOf('/'))}'\`.`,
    at,
  );
}
