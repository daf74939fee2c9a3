import type { Head } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

export function head({ body }: Head, e: Emitter): void {
  const held = e.freshName('held');
  // Without the scope attribute, the same tag from two modules is identical.
  const { scopeAttribute, isSetApart } = e;
  e.isSetApart = true;
  e.scopeAttribute = undefined;
  e.out.divert(held);
  // However the children end, by `continue` or by an error that is caught, the output is taken up again.
  e.out.code('try {');
  if (e.marker) e.marker.content('head', () => e.body(body));
  else e.body(body);
  e.out.code('} catch (v$error) {');
  e.out.discard();
  e.out.code('throw v$error; } finally {');
  e.out.resume(held, `v$state.fragment.addToHead(${e.out.current})`);
  e.out.code('}');
  e.scopeAttribute = scopeAttribute;
  e.isSetApart = isSetApart;
}
