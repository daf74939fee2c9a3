import type { Literal } from 'acorn';
import { parseScript } from '../../compiler/live/scripts.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { everyNode } from '../../modules/script-syntax.ts';
import type { Span } from './text/splice.ts';

const PREFIX = 'm:';

/** The models that a script imports, each with where its name stands in the fence. Throws if it does not parse. */
export function modelImportsIn(fence: ScriptFence): (Span & { readonly name: string })[] {
  if (!fence.text.includes(PREFIX)) return [];
  // `export … from` and `import()` have a `source` too.
  const sources: Literal[] = everyNode(parseScript(fence).root).flatMap((node) => Object(node).source ?? []);
  return sources
    .filter(({ value }) => String(value).startsWith(PREFIX))
    .map(({ value, start, end }) => ({
      name: String(value).slice(PREFIX.length),
      start: start + 1 + PREFIX.length,
      end: end - 1,
    }))
    .sort((a, b) => a.start - b.start);
}
