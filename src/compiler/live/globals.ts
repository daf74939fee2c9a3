import type { AnyNode, Identifier } from 'acorn';
import { full } from 'acorn-walk';
import type { Classifier } from './classify.ts';
import { outerNames, rootOf, unchained } from './code.ts';
import { mutationsIn } from './mutations.ts';

// A name that nothing declares may be a local of the render, a global of the browser, or neither.

/**
 * The nodes of each path that a handler assigns to, where that starts at a global or a fence's variable. The server
 * must compute none of them.
 */
export function writtenGlobals(classifier: Classifier): Set<AnyNode> {
  const steps = new Set<AnyNode>();
  for (const { target, method } of mutationsIn(classifier.code)) {
    const side = classifier.variable(rootOf(target))?.side;
    if (side !== 'common' && (side !== 'unknown' || method)) continue;
    let step = unchained(target);
    for (; step.type === 'MemberExpression'; step = step.object) steps.add(step);
    steps.add(step).add(target);
  }
  return steps;
}

/**
 * The names that are `undefined` if nobody has them, as they are in a template. One that is called, or whose member is
 * read, fails either way, and is left to say that it is not defined.
 */
export function namesThatMayLack(classifier: Classifier): Identifier[] {
  const { code } = classifier;
  const required = writtenGlobals(classifier);
  full(code.root, (node) => {
    if (node.type === 'MemberExpression' && !node.optional) required.add(node.object);
    if (node.type === 'NewExpression' || (node.type === 'CallExpression' && !node.optional)) required.add(node.callee);
  });
  return outerNames(code, code.root).filter(
    (name) => classifier.variable(name)?.side === 'unknown' && !required.has(name),
  );
}
