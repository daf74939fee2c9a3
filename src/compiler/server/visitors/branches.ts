import type { Case, If } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

export function ifChain({ branches }: If, e: Emitter): void {
  for (const [index, { test, body }] of branches.entries()) {
    e.out.code(`${index > 0 ? '} else ' : ''}${test ? `if ${e.expression(test)} ` : ''}{`);
    e.body(body);
  }
  e.out.code('}');
}

export function caseOf({ subject, branches }: Case, e: Emitter): void {
  e.out.code(`switch ${e.expression(subject)} {`);
  for (const { test, body } of branches) {
    e.out.code(test ? `case ${e.expression(test)}:` : 'default:');
    e.body(body);
    if (body) e.out.code('break;');
  }
  e.out.code('}');
}
