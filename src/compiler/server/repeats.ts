import type { Body, Code } from '../tree.ts';
import { allNodes } from '../walk.ts';

/**
 * Expressions that a template escapes more than once, as a name is in `alt` and in a heading. Each is evaluated every
 * time, but while it gives the same string, that string is escaped only once.
 */
export class Repeats {
  readonly #indexes = new Map<string, number>();
  readonly #written = new Set<number>();

  constructor(body: Body) {
    const seen = new Set<string>();
    for (const node of allNodes(body)) {
      const printed = node.kind === 'element' ? node.attributes : node.kind === 'print' ? [node] : [];
      for (const { value, escaped } of printed) {
        if (!escaped || this.#indexes.has(value.code)) continue;
        if (seen.has(value.code)) this.#indexes.set(value.code, this.#indexes.size);
        seen.add(value.code);
      }
    }
  }

  has({ code }: Code): boolean {
    return this.#indexes.has(code);
  }

  /** The code that escapes the string in `v$value`, given the name of the function that does so. */
  escaped({ code }: Code, escapeText: string): string {
    const index = this.#indexes.get(code) as number;
    const anew = `(v$escaped${index} = ${escapeText}(v$raw${index} = v$value))`;
    // The first occurrence skips the comparison: its string is likely to be new, as in a loop's next iteration.
    if (this.#written.has(index)) return `(v$value === v$raw${index} ? v$escaped${index} : ${anew})`;
    this.#written.add(index);
    return anew;
  }

  /** The variables that this code uses. */
  get declaration(): string {
    const names = [...this.#written].map((index) => `v$raw${index}, v$escaped${index}`);
    return names.length > 0 ? `var ${names.join(', ')};` : '';
  }
}
