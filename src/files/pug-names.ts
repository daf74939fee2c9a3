// A built site completes names too, so this needs nothing of Node.

export const PUG_EXTENSIONS: readonly string[] = ['.pug', '.jade'];

/** With its dot, or empty. */
export function extensionOf(name: string): string {
  return /(?<=[^/\\])\.[^./\\]*$/.exec(name)?.[0] ?? '';
}

export function isPug(name: string): boolean {
  return PUG_EXTENSIONS.includes(extensionOf(name));
}

/** The files that a view's name may mean, in the order in which Express tries them. */
export function completions(name: string, separator = '/'): string[] {
  const written = extensionOf(name);
  return [
    ...(written ? [name, `${name.slice(0, -written.length)}${separator}index${written}`] : []),
    ...PUG_EXTENSIONS.map((extension) => name + extension),
    ...PUG_EXTENSIONS.map((extension) => `${name}${separator}index${extension}`),
  ];
}
