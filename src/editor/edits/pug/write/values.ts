import { bareList, parseExpression, tryExpression, tryProgram } from '../../../../compiler/javascript.ts';
import { messageOf } from '../../../../diagnostics/error.ts';
import type { Json } from '../../../protocol/files.ts';
import type { NodeAttribute } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { withPlainEndings } from '../../text/endings.ts';
import type { WrittenAttribute } from '../syntax/node.ts';
import { tryTokens } from '../syntax/steps.ts';

/** What does not show, or ends a line for some tool. */
export const UNSEEN = /[\p{Cc}\p{Cs}\u2028\u2029\uFEFF]/gu;

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Whether it is written without quotes, as a key or after a dot. */
export function isPlainName(name: string): boolean {
  return /^[a-z_$][\w$]*$/i.test(name);
}

/** Writes a string in the file's usual quotes, or in the other kind if that saves escaping. */
export function writeString(text: string, usual: string): string {
  const other = usual === '"' ? "'" : '"';
  const quote = text.includes(usual) && !text.includes(other) ? other : usual;
  const escaped = text
    .replaceAll('\\', '\\\\')
    .replaceAll(quote, `\\${quote}`)
    .replace(UNSEEN, (mark) => ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return quote + escaped + quote;
}

export function writeAccess(member: string, quote: string): string {
  return isPlainName(member) ? `.${member}` : `[${writeString(member, quote)}]`;
}

function writeLiteral(value: Json, quote: string): string {
  if (typeof value === 'string') return writeString(value, quote);
  if (Array.isArray(value)) return `[${value.map((item) => writeLiteral(item, quote)).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const members = Object.entries(value).map(([name, member]) => {
    const key = isPlainName(name) && name !== '__proto__' ? name : writeString(name, quote);
    return `${name === '__proto__' ? `[${key}]` : key}: ${writeLiteral(member, quote)}`;
  });
  return members.length === 0 ? '{}' : `{ ${members.join(', ')} }`;
}

function checkedExpression(typed: string): string {
  const code = withPlainEndings(typed).trim();
  try {
    parseExpression(code);
  } catch (error) {
    const reason = messageOf(error).replace(/ \(\d+:\d+\)$/, '');
    refuse(
      code === '' ? 'The expression is empty.' : `\`${code}\` is not a JavaScript expression: ${reason}.`,
      'Write one expression, such as `user.name`. Text needs quotes.',
    );
  }
  return code;
}

/** Puts an expression on one line, for the places where Pug reads only to the end of the line. */
export function expressionOnOneLine(typed: string): string {
  const code = checkedExpression(typed);
  const line = code.replace(/\s*\n\s*/g, ' ');
  if (line !== code && meaningOf(line) !== meaningOf(code)) {
    refuse(
      'This expression must fit on one line, and needs its line breaks.',
      'Write each line break in a string as `\\n`.',
    );
  }
  return bareList(line) ? `(${line})` : line;
}

function meaningOf(code: string): string | undefined {
  return JSON.stringify(tryProgram(`(${code})`), (key, value) => {
    if (key === 'start' || key === 'end') return undefined;
    return typeof value === 'bigint' ? String(value) : value;
  });
}

export function toWritten({ name, value }: NodeAttribute, quote: string): WrittenAttribute {
  writeName(name, quote);
  if ('literal' in value) {
    return { name, code: value.literal === true ? undefined : writeLiteral(value.literal, quote), escaped: true };
  }
  const typed = checkedExpression(value.expression);
  const code =
    [typed, `(${typed})`].find(isReadWhole) ??
    refuse(`Pug cannot read \`${typed}\` as an attribute's value.`, 'Give it a name in a line of code, and use that.');
  return { name, code, escaped: true };
}

/** Pug ends a value as soon as it parses, as `a` does in `a in b`, and goes on where it may, as after `a++`. */
function isReadWhole(code: string): boolean {
  const values = tryTokens(`p(a=${code} b)`).filter(({ type }) => type === 'attribute');
  return values.length === 2 && values[0]?.val === code && tryExpression(code) !== undefined;
}

export function writeName(name: string, quote: string): string {
  if (name === '' || /[\s"'<>/=\\`]/.test(name) || name.search(UNSEEN) >= 0) {
    refuse(`\`${name}\` cannot be an attribute's name.`, 'Leave out spaces, quotes, slashes, `<`, `>` and `=`.');
  }
  return /^[\w$@:][\w$@:.-]*$/.test(name) ? name : quote + name + quote;
}

export function writeAttribute({ name, code, escaped }: WrittenAttribute, quote: string): string {
  return writeName(name, quote) + (code === undefined ? '' : `${escaped ? '=' : '!='}${code}`);
}
