// Reads the types in TypeScript's messages, since no API tells which types an error is about.

const OPENING = '([{<';
const CLOSING = ')]}>';
const ALIASES = new Map([['FormDataEntryValue', ['string', 'File']]]);
const PROTOTYPES: readonly [RegExp, object][] = [
  [/^(?:string$|")/, Object('')],
  [/^(?:number$|-?\d)/, Number.prototype],
  [/^(?:boolean|true|false)$/, Boolean.prototype],
  [/^Date$/, Date.prototype],
  [/\]$/, Array.prototype],
];

/** The members of a union. Any other type is its own only member. */
export function membersOf(type: string): string[] {
  const members = [''];
  let depth = 0;
  for (const [token] of type.matchAll(/"(?:[^"\\]|\\.)*"|=>| \| |./g)) {
    if (OPENING.includes(token)) depth++;
    else if (CLOSING.includes(token)) depth--;
    if (token === ' | ' && depth === 0) members.push('');
    else members[members.length - 1] += token;
  }
  return members.flatMap((member) => ALIASES.get(member) ?? member);
}

export function isNullish(type: string): boolean {
  return type === 'null' || type === 'undefined';
}

export function isPrimitive(type: string): boolean {
  return /^(?:string|number|boolean|true|false|null|undefined|".*"|-?[\d.]+)$/.test(type);
}

/** Undefined if the text does not tell, as for an interface. */
export function hasMember(type: string, name: string): boolean | undefined {
  const [, prototype] = PROTOTYPES.find(([pattern]) => pattern.test(type)) ?? [];
  if (prototype) return name in prototype;
  if (!type.startsWith('{')) return undefined;
  if ([`${name}:`, `${name}?:`, '[name: string]:'].some((member) => type.includes(` ${member}`))) return true;
  return type.includes('...') ? undefined : false;
}

/** The innermost types that an error compares, each as its members, and the member that did not fit. */
export interface Mismatch {
  readonly given: readonly string[];
  readonly wanted: readonly string[];
  readonly unfit: string;
}

export function mismatchIn(lines: readonly string[]): Mismatch | undefined {
  const [outer, inner] = [lines.at(-2), lines.at(-1)].map((line = '') => {
    const [, given, wanted] =
      /^(?:Type|Argument of type) '(.*)' is not assignable to (?:parameter of )?type '(.*?)'(?:\.| with )/.exec(line) ??
      [];
    return given && wanted ? { given: membersOf(given), wanted: membersOf(wanted), unfit: given } : undefined;
  });
  return inner && outer && outer.given.length > 1 ? { ...outer, unfit: inner.unfit } : inner;
}
