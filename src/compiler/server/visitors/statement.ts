import { startsStatement } from '../../analyze/outline.ts';
import type { Statement } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

export function statement(node: Statement, e: Emitter): void {
  if (startsStatement(node, e.previousStatement, e.template.analysis.joined)) e.out.code(`${e.reach(node.at)};`);
  e.out.userCode(node.code);
  if (node.body) {
    e.previousStatement = undefined;
    e.out.userCode('{');
    e.body(node.body);
    e.out.userCode('}');
  }
  e.previousStatement = node;
}
