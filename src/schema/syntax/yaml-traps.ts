import type { YAMLError } from 'yaml';
import { VengeanceError } from '../../diagnostics/error.ts';
import { type Excerpt, type Position, positionAt } from '../../diagnostics/position.ts';

/** Enough of a line to recognise a trap in, and little enough for the patterns below to stay quick. */
const LONGEST_LINE = 500;

function trap(message: string, fix: string, at: Position): VengeanceError {
  return new VengeanceError('YAML_TRAP', { message, fix, at });
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function commentTrap(text: string, at: Position): VengeanceError {
  const message = `In YAML \`#\` starts a comment, so \`${text}\` is not read as a value.`;
  return trap(message, `Put it in quotes: \`${quoted(text)}\`.`, at);
}

export function symbolTrap(text: string, at: Position): VengeanceError {
  const message = `In YAML a value that starts with \`${text[0]}\` is not read as text.`;
  return trap(message, `Put it in quotes: \`${quoted(text)}\`.`, at);
}

export function noBreakSpaceTrap(at: Position): VengeanceError {
  const message = 'This is a no-break space, which YAML reads as a letter. It often comes with text from a web page.';
  return trap(message, 'Replace it with an ordinary space.', at);
}

/** Finds one in the indentation, or after the colon of a name. For text that is known to be misread. */
export function misplacedNoBreakSpace(source: Excerpt): VengeanceError | undefined {
  const match = /^ *(?:[\w?-]+:)?\u00a0/m.exec(source.text);
  return match ? noBreakSpaceTrap(positionAt(source, match.index + match[0].length - 1)) : undefined;
}

/** For a key in braces that has no colon. `before` is the entry ahead of it, if that ends in unquoted text. */
export function bareKeyTrap(key: string, at: Position, before?: { key: string; text: string }): VengeanceError {
  if (/^[\w?-]+:\S/.test(key)) {
    return trap(`YAML needs a space after the colon in \`${key}\`.`, `Write \`${key.replace(':', ': ')}\`.`, at);
  }
  if (!before) return trap(`\`${key}\` has no value.`, `Write \`${key}: value\`, or put the text in quotes.`, at);
  return trap(
    `Inside braces a comma ends the ${before.key}, so \`${key}\` is read as an unknown keyword.`,
    `Put the text in quotes, as in \`${before.key}: ${quoted(before.text)}\`, or use block style, one keyword a line.`,
    at,
  );
}

/** The parser's error, or the well-known trap that lies behind it. */
export function explainYamlError(source: Excerpt, error: YAMLError): VengeanceError {
  const offset = Math.min(error.pos[0], source.text.trimEnd().length);
  const at = positionAt(source, offset);
  if (error.code === 'TAB_AS_INDENT') return trap('YAML cannot be indented with tabs.', 'Indent with spaces.', at);
  if (error.code === 'BAD_DQ_ESCAPE') {
    const fix = "Use single quotes, as in `'^\\d+$'`.";
    return trap('Inside double quotes, YAML reads a backslash as an escape.', fix, at);
  }
  return (
    swallowedBracket(source, offset) ??
    trapOnLine(source, offset, error) ??
    misplacedNoBreakSpace(source) ??
    new VengeanceError('DATA_SYNTAX', {
      message: `Invalid YAML: ${error.code === 'MULTIPLE_DOCS' ? '`---` starts a second document' : error.message}.`,
      fix: 'Write one `name: value` a line, line up the names of one level, and put text with punctuation in quotes.',
      at,
    })
  );
}

/** In `{ default: #fff }` the comment takes the closing brace, which the parser misses only on a later line. */
function swallowedBracket(source: Excerpt, offset: number): VengeanceError | undefined {
  const lines = source.text.split('\n');
  const index = source.text.slice(0, offset).split('\n').length - 1;
  for (let row = index; row >= 0; row--) {
    const line = withoutQuotedText((lines[row] ?? '').slice(0, LONGEST_LINE));
    const match = /^([^#]*[{[](?:[^#]*\s)?)(#[^\s,}\]]+).*[}\]]/.exec(line);
    if (!match) continue;
    const [, lead = '', text = ''] = match;
    if (lead.split(/[{[]/).length <= lead.split(/[}\]]/).length) continue;
    return commentTrap(text, {
      ...source.start,
      line: source.start.line + row,
      column: source.start.column + lead.length,
    });
  }
  return undefined;
}

function trapOnLine(source: Excerpt, offset: number, error: YAMLError): VengeanceError | undefined {
  const start = offset === 0 ? 0 : source.text.lastIndexOf('\n', offset - 1) + 1;
  const [line = ''] = source.text.slice(start, start + LONGEST_LINE).split('\n');
  const bare = withoutQuotedText(line);
  const at = (column: number): Position => positionAt(source, start + column);

  const list = [...bare.matchAll(/[\w.-]+(?:\[\])+/g)].find((match) => start + match.index + match[0].length >= offset);
  if (list && error.code !== 'BLOCK_AS_IMPLICIT_KEY' && /[{[]/.test(source.text.slice(0, start + list.index))) {
    return trap(
      `Inside braces or brackets, YAML reads the \`[]\` of \`${list[0]}\` as a list of its own.`,
      `Put it in quotes, as in \`${quoted(list[0])}\`, or use block style, one keyword a line.`,
      at(list.index),
    );
  }
  const pattern = /[{,]\s*(pattern: +)[^\s'"]*[[\]{}]/.exec(bare);
  if (pattern) {
    const message = 'Inside braces, YAML reads the brackets and commas of a pattern as its own.';
    return trap(message, 'Put the pattern in single quotes.', at(bare.indexOf('pattern:', pattern.index)));
  }

  const [, lead, value] = /^(\s*(?:- +)?[^\s:{[]+: +)(\S.*?)\s*$/.exec(line) ?? [];
  if (lead === undefined || value === undefined) return undefined;
  if (/^(?:[@`%*|>]|\[[^\]]*\][^\s\],])/.test(value)) return symbolTrap(value, at(lead.length));
  if (/^[^{['"].*:(?:\s|$)/.test(value)) {
    const message = 'In YAML a colon and a space start a mapping, even in the middle of text.';
    return trap(message, `Put the text in quotes: \`${quoted(value)}\`.`, at(lead.length));
  }
  return undefined;
}

/** Blanks quoted text and keeps the columns. */
function withoutQuotedText(line: string): string {
  return line.replace(/(?<!\w)(?:'[^']*'|"[^"]*")/g, (text) => '"'.repeat(text.length));
}
