const TOKEN = /\\[pPu]\{[^}]*\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\c[a-zA-Z]|\\.|./gsu;
const CLASS_OR_ESCAPE = /\\.|\[(\^?)((?:\\.|[^\]\\])*)\]/gsu;

/**
 * A JSON Schema pattern as an input's `pattern`. The first may match anywhere and has the `u` flag;
 * the second must match the whole value and has the `v` flag, under which `[a-z-]` is an error.
 */
export function htmlPattern(pattern: string): string {
  const escaped = pattern.replace(CLASS_OR_ESCAPE, (text, negation?: string, members?: string) =>
    members === undefined ? text : `[${negation}${escapeMembers(members)}]`,
  );
  return isAnchored(pattern) ? escaped : `[\\s\\S]*(?:${escaped})[\\s\\S]*`;
}

function escapeMembers(members: string): string {
  const tokens = members.match(TOKEN) ?? [];
  const literal = (index: number): string => {
    const token = tokens[index] ?? '';
    const isDoubled = token === tokens[index + 1] && /^[&!#$%*+,.:;<=>?@^`~]$/.test(token);
    return isDoubled || /^[()[{}/|-]$/.test(token) ? `\\${token}` : token;
  };
  let result = '';
  for (let index = 0; index < tokens.length; index++) {
    result += literal(index);
    if (tokens[index + 1] !== '-' || index + 2 >= tokens.length) continue;
    index += 2;
    result += `-${literal(index)}`;
  }
  return result;
}

/** Whether a pattern must match the whole text. `^a|b$` need not, since each anchor holds for one alternative only. */
function isAnchored(pattern: string): boolean {
  const bare = pattern.replace(CLASS_OR_ESCAPE, '_');
  let depth = 0;
  for (const character of bare) {
    if (character === '|' && depth === 0) return false;
    depth += Number(character === '(') - Number(character === ')');
  }
  return bare.startsWith('^') && bare.endsWith('$');
}
