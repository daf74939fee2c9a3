import type { Group } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

export function group({ blockName, body }: Group, e: Emitter): void {
  if (blockName === undefined || !e.mode.marksBlocks) {
    e.body(body);
    return;
  }
  const held = e.freshName('held');
  const name = JSON.stringify(blockName);
  e.out.divert(held);
  e.out.code(`v$state.response.enterBlock(${name});`);
  e.body(body);
  e.out.resume(held, `v$state.response.leaveBlock(${name}, ${e.out.current})`);
}
