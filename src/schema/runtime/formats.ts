import { parseDate } from './dates.ts';

const LONGEST_EMAIL = 254;
const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?)+$/i;

function isWebAddress(text: string): boolean {
  if (!/^https?:\/\/[^\s/\\]\S*$/i.test(text)) return false;
  try {
    return new URL(text).hostname !== '';
  } catch {
    return false;
  }
}

/**
 * The formats that have an input type, each accepting only what that input does. Those of ajv-formats differ:
 * its `time` wants a zone, and its `url` refuses `localhost` and backtracks on long text.
 */
export const formats: Record<string, RegExp | ((text: string) => boolean)> = {
  email: (text) => text.length <= LONGEST_EMAIL && EMAIL.test(text),
  url: isWebAddress,
  date: (text) => text.length === 10 && parseDate(text) !== undefined,
  time: /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,3})?)?$/,
  uuid: /^[\da-f]{8}-(?:[\da-f]{4}-){3}[\da-f]{12}$/i,
  password: () => true,
};
