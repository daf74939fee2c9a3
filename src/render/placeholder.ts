let secret: string | undefined;
let numbered: RegExp | undefined;

/** Holds a place in the output. Data can't forge it, since it is random and never sent. */
export function placeholder(kind: string | number): string {
  secret ??= crypto.randomUUID();
  return `<!--${secret}:${kind}-->`;
}

/** Replaces each placeholder whose kind is a number. */
export function withPlaceholdersFilled(html: string, textOf: (id: number) => string): string {
  numbered ??= new RegExp(placeholder('(\\d+)'), 'g');
  return html.replace(numbered, (_placeholder, id) => textOf(Number(id)));
}
