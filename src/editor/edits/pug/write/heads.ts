import { bareList, tryExpression } from '../../../../compiler/javascript.ts';
import { BUILT_IN_TAGS } from '../../../../compiler/parse/built-in-tags.ts';
import { isNamePart, splitName } from '../../../../modules/names.ts';
import { refuse } from '../../refuse.ts';
import { tryTokens } from '../syntax/steps.ts';
import { expressionOnOneLine } from './values.ts';

export function checkedTagName(name: string): string {
  const [token] = tryTokens(name);
  if (!/^[a-z]/i.test(name) || token?.type !== 'tag' || token.val !== name) {
    refuse(`\`${name}\` cannot be an element's name.`, 'Use letters, digits and hyphens, and no keyword of Pug.');
  }
  return name;
}

/** A namespace alone is a name where `is` picks the module. */
export function checkedModuleName(name: string, isPicked: boolean): string {
  if (isPicked ? isNamePart(name) : BUILT_IN_TAGS.has(name) || splitName(name)) return name;
  return refuse(`\`${name}\` cannot be a module's name.`, 'Give a namespace and a name, as in `ui.card`.');
}

/** What follows `each`. */
export function checkedLoop(typed: string): string {
  const code = typed.trim().replace(/\s*[\r\n]\s*/g, ' ');
  const [token] = tryTokens(`each ${code}`);
  if (token?.code === undefined || !tryExpression(token.code)) {
    refuse(
      `\`each ${code}\` is not a loop.`,
      'Write a name and a list, as in `item in items` or `item, index in items`.',
    );
  }
  const names = code.slice(0, -token.code.length);
  return bareList(token.code) ? names + expressionOnOneLine(token.code) : code;
}

/** What follows `when`, which Pug ends at a colon. */
export function checkedWhen(typed: string): string {
  const code = expressionOnOneLine(typed);
  return tryTokens(`when ${code}`)[0]?.val === code ? code : `(${code})`;
}
