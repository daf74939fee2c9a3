import { parseScript } from '../../compiler/live/scripts.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import type { Span } from './text/splice.ts';

const PREFIX = 'm:';

/** The models that a script imports, each with where its name stands in the fence. Throws if it does not parse. */
export function modelImportsIn(fence: ScriptFence): (Span & { readonly name: string })[] {
  if (!fence.text.includes(PREFIX)) return [];
  return parseScript(fence).root.body.flatMap((node) => {
    if (node.type !== 'ImportDeclaration' || !String(node.source.value).startsWith(PREFIX)) return [];
    const { value, start, end } = node.source;
    return { name: String(value).slice(PREFIX.length), start: start + 1 + PREFIX.length, end: end - 1 };
  });
}
