import { startsStatement } from '../../analyze/virtual-script.ts';
import { elseIfTestStart } from '../../javascript.ts';
import type { Statement } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

export function statement(node: Statement, e: Emitter): void {
  if (startsStatement(node, e.previousStatement, e.template.analysis.joined)) e.out.code(`${e.reach(node.at)};`);
  // No statement can stand ahead of an `else`, so its test notes the position itself.
  const test = node.complete ? undefined : elseIfTestStart(node.code);
  e.out.userCode(
    test ? `${node.code.slice(0, test)}${e.reach(node.at)}, ${node.code.slice(test)}` : e.userCode(node.code),
  );
  if (node.body) {
    e.previousStatement = undefined;
    e.out.userCode('{');
    e.body(node.body);
    e.out.userCode('}');
  }
  e.previousStatement = node;
}
