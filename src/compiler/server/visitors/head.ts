import type { Head } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

export function head({ body }: Head, e: Emitter): void {
  const held = e.freshName('held');
  // Without the scope attribute, the same tag from two modules is identical.
  const { scopeAttribute } = e;
  e.scopeAttribute = undefined;
  e.out.divert(held);
  e.body(body);
  e.out.resume(held, `v$state.document.addToHead(${e.out.current})`);
  e.scopeAttribute = scopeAttribute;
}
