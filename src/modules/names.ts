export const MODULE_EXTENSION = '.md';

const LONGEST_PART = 200;

/** Whether Pug takes `text` as a class shorthand. Such a name is safe to use as one step of a path. */
export function isNamePart(text: string): boolean {
  return text.length <= LONGEST_PART && /^[\w-]+$/.test(text) && /[a-z_]/i.test(text);
}

/** The two parts of a name such as `shop.card`. Anything else, which may come from a request, gives nothing. */
export function splitName(name: unknown): [namespace: string, base: string] | undefined {
  if (typeof name !== 'string') return undefined;
  const [namespace = '', base = '', extra] = name.split('.', 3);
  return extra === undefined && isNamePart(namespace) && isNamePart(base) ? [namespace, base] : undefined;
}

export function isPackageName(name: string): boolean {
  return /^(?:@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/.test(name);
}
