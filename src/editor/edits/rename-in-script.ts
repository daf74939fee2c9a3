import MagicString from 'magic-string';
import { resolveScopes } from '../../compiler/analyze/scopes.ts';
import { staticKey } from '../../compiler/javascript.ts';
import { parseScript } from '../../compiler/live/scripts.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { isIdentifier } from './pug/write/values.ts';

/** A setup fence's code, with each `$.from` turned into `$.to`. Strings and comments stay as they are. */
export function renameInScript(fence: ScriptFence, from: string, to: string): string {
  const code = new MagicString(fence.text);
  const quoted = JSON.stringify(to);
  for (const { node, parent, scope } of resolveScopes(parseScript(fence).root, false).references) {
    if (node.name !== '$' || scope) continue;
    if (parent?.type === 'MemberExpression' && parent.object === node) {
      const { property, computed, optional, start, end } = parent;
      if (staticKey(property, computed) !== from) continue;
      if (computed || isIdentifier(to)) code.update(property.start, property.end, computed ? quoted : to);
      else code.update(start, end, `$${optional ? '?.' : ''}[${quoted}]`);
    } else if (parent?.type === 'VariableDeclarator' && parent.init === node && parent.id.type === 'ObjectPattern') {
      for (const part of parent.id.properties) {
        if (part.type !== 'Property' || staticKey(part.key, part.computed) !== from) continue;
        const key = isIdentifier(to) && !part.computed ? to : quoted;
        code.update(part.key.start, part.key.end, part.shorthand ? `${key}: ${from}` : key);
      }
    }
  }
  return code.toString();
}
