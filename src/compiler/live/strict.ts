import { Parser } from 'acorn';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { positionAt } from '../../diagnostics/position.ts';
import type { BrowserCode } from './site.ts';

const OPENING = '() => (';

/**
 * The bundle is strict code, and a template is not. One `010` or variable named `package` would break the script of
 * every page, so it is refused here.
 */
export function requireStrict({ parsed: { source }, substitutes }: BrowserCode): void {
  const characters = source.code.split('');
  // What the server computes is blanked out. Inner nodes go first, since an outer one covers them.
  for (const [node, substitute] of [...substitutes].sort(([a], [b]) => a.end - a.start - (b.end - b.start))) {
    if ('unless' in substitute) continue;
    const standIn = node.type === 'Identifier' || node.end - node.start < 3 ? '_' : '_._';
    for (let index = node.start; index < node.end; index++) characters[index] = standIn[index - node.start] ?? ' ';
  }
  try {
    Parser.parse(`${OPENING}${characters.join('')}\n)`, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch (cause) {
    throw new VengeanceError('JS_SYNTAX', {
      message: `${messageOf(cause).replace(/ \(\d+:\d+\)$/, '')}: the browser runs this code in strict mode.`,
      fix: 'Write numbers with no leading zero, and rename a variable that has a reserved name, such as `package`.',
      at: positionAt({ text: source.code, start: source.at }, Object(cause).pos - OPENING.length),
      cause,
    });
  }
}
