import { slotKey } from '../../../html/names.ts';
import type { Slot } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import { argumentObject } from '../spreads.ts';
import { markupFunction } from './call.ts';

/** `around` may wrap the code that gives the content. */
export function slot(node: Slot, e: Emitter, around = (content: string): string => content): void {
  const key =
    typeof node.name === 'string'
      ? JSON.stringify(slotKey(node.name))
      : `${e.helper('slotKey')}(${e.expression(node.name)})`;
  const spreads = node.spreads.map((spread) => e.expression(spread));
  let parameters = argumentObject(node.attributes, e);
  if (spreads.length > 0) parameters = `${e.helper('spreadArguments')}(${parameters}, [${spreads}])`;
  const given = `v$slots?.[${key}]?.(${parameters}, ${e.reach(node.at)})`;
  if (node.body.length > 0 && e.mode.waiting?.lateFallbacks.has(node.at)) {
    withLateFallback(node, given, around, e);
    return;
  }

  const content = around(given);
  if (node.body.length === 0) {
    e.indented(() => e.out.value(`(${content} ?? "")`));
    return;
  }
  e.indented(() => e.out.code(`v$value = ${content};`));
  e.out.code('if (v$value !== void 0) {');
  e.out.value('v$value');
  e.out.code('} else {');
  e.body(node.body);
  e.out.code('}');
}

/** The fallback is a function, for the render to call once it knows that the content prints nothing. */
function withLateFallback(node: Slot, given: string, around: (content: string) => string, e: Emitter): void {
  const bare = e.freshName('given');
  const content = around(`(${bare} = ${given})`);
  const label = JSON.stringify("a slot's fallback");
  const fallback = markupFunction(node, { parameters: '', label, result: () => e.out.current }, e);
  e.out.code(`var ${bare};`);
  e.indented(() => e.out.value(`${e.helper('withFallback')}(v$state, ${content}, ${bare}, ${fallback})`));
}
