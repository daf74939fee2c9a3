import type { Body, Case, Code, If } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

export function ifChain({ branches }: If, e: Emitter): void {
  const [first, second] = branches;
  if (first?.test && !second?.test && e.mayDefer) {
    eitherOr(first.test, first.body, second?.body, e);
    return;
  }
  for (const [index, { test, body }] of branches.entries()) {
    e.out.code(`${index > 0 ? '} else ' : ''}${test ? `if ${e.expression(test)} ` : ''}{`);
    e.body(body);
  }
  e.out.code('}');
}

/**
 * To join fewer strings, the markup ahead of the `if` moves into both branches, and the markup that ends each branch
 * moves out to join what follows.
 */
function eitherOr(test: Code, whenTrue: Body, otherwise: Body | undefined, e: Emitter): void {
  const lead = e.out.takeMarkup();
  const branch = (body: Body | undefined): string => {
    e.out.pieces(lead);
    e.body(body);
    return e.out.takeText();
  };
  const passed = e.freshName('passed');
  e.out.code(`var ${passed} = !!${e.expression(test)}; if (${passed}) {`);
  const yes = branch(whenTrue);
  e.out.code('} else {');
  const no = branch(otherwise);
  e.out.code('}');
  e.out.choice({ test: passed, yes, no, isSettled: true });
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
