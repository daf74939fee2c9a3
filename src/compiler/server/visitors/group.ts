import type { Group } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

export function group({ blockName, body }: Group, e: Emitter): void {
  if (blockName === undefined || blockName !== e.mode.block) {
    e.body(body);
    return;
  }
  const held = e.freshName('held');
  e.out.divert(held);
  e.out.code('v$state.document.enterBlock();');
  e.body(body);
  e.out.resume(held, `v$state.document.leaveBlock(${e.out.current})`);
}
