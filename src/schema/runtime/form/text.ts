import { parseDate } from '../dates.ts';
import { hasType, optionsOf, type Rule, type TypeName } from '../rule.ts';

/** Input that could mean more than one thing. It stands in the value until its path is known. */
export class AmbiguousInput {
  readonly typed: unknown;
  readonly cause: string;

  constructor(typed: unknown, cause: string) {
    this.typed = typed;
    this.cause = cause;
  }
}

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED_NUMBER = /^[+-]?\d[\d\s.,'’_]*$/;
/** As a whole number, `1.000` is more likely a thousand than one. */
const DOTTED_THOUSANDS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;
const LOCAL_DATE = /^(\d{1,2})[/.-] ?(\d{1,2})[/.-] ?(?:\d\d|\d{4})(?:$|[\s,T])/;

/** Text as the value that `shape` asks for. Text that is no such value stays text, for the check to refuse. */
export function readText(posted: string, shape: Rule): unknown {
  // A browser counts a line break as one character, but posts two. The spaces of a password are part of it.
  const text = shape.format === 'password' ? posted : posted.trim().replace(/\r\n?/g, '\n');
  const option = optionsOf(shape)?.find((value) => value !== null && String(value) === text);
  if (option !== undefined) return option;
  for (const type of shape.types ?? []) {
    const value = convert(text, type);
    if (value !== undefined && !(type === 'string' && shape.format === 'date')) return value;
  }
  const cause = causeOf(text, shape);
  return cause ? new AmbiguousInput(text, cause) : text;
}

function convert(text: string, type: TypeName): unknown {
  if (type === 'string') return text;
  if (type === 'date') return parseDate(text);
  if (type === 'boolean' && /^(?:true|on|yes|1)$/i.test(text)) return true;
  if (type === 'boolean' && /^(?:false|off|no|0)$/i.test(text)) return false;
  if ((type !== 'number' && type !== 'integer') || !NUMBER.test(text)) return undefined;
  if (type === 'integer' && DOTTED_THOUSANDS.test(text)) return undefined;
  // Adding zero turns -0 into 0.
  const number = Number(text) + 0;
  return Math.abs(number) <= (type === 'integer' ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE) ? number : undefined;
}

function causeOf(text: string, shape: Rule): string | undefined {
  if (hasType(shape, 'number') || hasType(shape, 'integer')) {
    if (DOTTED_THOUSANDS.test(text))
      return 'A dot can mean thousands or decimals, so write the number without one, such as 1234.';
    if (NUMBER.test(text)) return 'This number has too many digits.';
    if (GROUPED_NUMBER.test(text)) {
      const example = hasType(shape, 'number') ? '1234.5' : '1234';
      return text.includes(',')
        ? `A comma can mean thousands or decimals, so write the number without one, such as ${example}.`
        : `Write the number without spaces or separators, such as ${example}.`;
    }
  }
  const [, first, second] = ((hasType(shape, 'date') || shape.format === 'date') && LOCAL_DATE.exec(text)) || [];
  if (first === undefined) return undefined;
  const advice = 'the date as year-month-day, such as 2026-12-31.';
  const couldSwap = Number(first) <= 12 && Number(second) <= 12;
  return couldSwap ? `The day and month could be either way round, so write ${advice}` : `Write ${advice}`;
}
