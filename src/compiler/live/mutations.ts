import type { AnyNode } from 'acorn';
import { full } from 'acorn-walk';
import { ANY } from '../../flow/graph.ts';
import type { Classifier } from './classify.ts';
import { keyOf, type Parsed, positionOf, rootOf, textOf, unchained } from './code.ts';
import { notWritable, quoted } from './errors.ts';
import { isLive, memberOf } from './liveness.ts';
import { MUTATORS } from './names.ts';

export interface Mutation {
  /** What is assigned to, or the list that a method changes. */
  readonly target: AnyNode;
  readonly method?: string;
}

export function mutationsIn({ root }: Pick<Parsed, 'root'>): Mutation[] {
  const found: Mutation[] = [];
  const assign = (target: AnyNode | null): void => {
    if (target?.type === 'ArrayPattern') target.elements.forEach(assign);
    else if (target?.type === 'ObjectPattern')
      for (const part of target.properties) assign('value' in part ? part.value : part);
    else if (target?.type === 'AssignmentPattern') assign(target.left);
    else if (target?.type === 'RestElement') assign(target.argument);
    else if (target) found.push({ target });
  };
  full(root, (node) => {
    if (node.type === 'AssignmentExpression') assign(node.left);
    const isLoop = node.type === 'ForOfStatement' || node.type === 'ForInStatement';
    if (isLoop && node.left.type !== 'VariableDeclaration') assign(node.left);
    if (node.type === 'UpdateExpression' || (node.type === 'UnaryExpression' && node.operator === 'delete'))
      assign(node.argument);
    const callee = node.type === 'CallExpression' ? unchained(node.callee) : undefined;
    if (callee?.type === 'MemberExpression' && MUTATORS.has(keyOf(callee)))
      found.push({ target: callee.object, method: keyOf(callee) });
  });
  return found;
}

/** An expression runs again whenever its data changes, so one that changes its own data would never rest. */
export function refuseMutation(classifier: Classifier): void {
  const { code } = classifier;
  const found = mutationsIn(code).find(({ target }) => classifier.variable(rootOf(target)));
  if (!found) return;
  const copy = found.method && `[...${textOf(code, found.target)}].${found.method}(…)`;
  throw notWritable(
    `A live expression must not change ${quoted(textOf(code, found.target))}.`,
    copy ? `Work on a copy: ${quoted(copy)}.` : 'Move the change into a handler or a setup fence.',
    positionOf(code, found.target),
  );
}

/** What a handler or a `bind:` writes must be something that the browser keeps. */
export function checkWrite({ target, method }: Mutation, classifier: Classifier): void {
  const variable = classifier.variable(rootOf(target));
  const isProvided = !method && ['$el', '$refs', '$emit'].includes(Object(target).name);
  if (!variable || (!isProvided && ['browser', 'unknown', 'common'].includes(variable.side))) return;
  const { code } = classifier;
  const text = quoted(textOf(code, target));
  const at = positionOf(code, target);

  if (!method && target.type === 'Identifier' && variable.side !== 'server') {
    const fix = 'Write to a member of `$`. In a loop, name the item by its index, as in `$.items[i]`.';
    throw notWritable(`${text} stands for a value, and cannot be assigned to.`, fix, at);
  }
  const liveness = classifier.liveness(target);
  if (isLive(method ? memberOf(liveness, ANY) : liveness)) return;
  const fix = 'Keep it in `$`: pass it as an argument, or give it a default in the Defaults section.';
  throw notWritable(`${text} belongs to the server, so the browser cannot change it.`, fix, at);
}
