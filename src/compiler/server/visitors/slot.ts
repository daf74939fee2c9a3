import { slotKey } from '../../../html/names.ts';
import type { Slot } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import { argumentObject } from '../spreads.ts';

/** `around` may wrap the code that gives the content. */
export function slot(node: Slot, e: Emitter, around = (content: string): string => content): void {
  const key =
    typeof node.name === 'string'
      ? JSON.stringify(slotKey(node.name))
      : `${e.helper('slotKey')}(${e.expression(node.name)})`;
  const spreads = node.spreads.map((spread) => e.expression(spread));
  let parameters = argumentObject(node.attributes, e);
  if (spreads.length > 0) parameters = `${e.helper('spreadArguments')}(${parameters}, [${spreads}])`;
  const content = around(`v$slots?.[${key}]?.(${parameters}, ${e.reach(node.at)})`);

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
