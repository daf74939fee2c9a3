import type { AnyNode, Identifier, Program } from 'acorn';
import { ancestor } from 'acorn-walk';
import { boundNames } from '../analyze/scopes.ts';
import { loopTargets } from './patterns.ts';

/**
 * A `var` outside all functions starts with the value of the local of its name. These are the uses of a name that can
 * no longer see that value, since an assignment is sure to have run.
 */
export function usesAfterAssignment(program: Program, isFree: (node: Identifier) => boolean): Set<Identifier> {
  const uses = new Set<Identifier>();
  const firstAssignments = new Map<AnyNode, Map<string, number>>();

  function assignedBy(node: AnyNode | null | undefined): string[] {
    const namesIn = (pattern: Parameters<typeof boundNames>[0]): string[] =>
      boundNames(pattern).flatMap((name) => (isFree(name) ? name.name : []));
    switch (node?.type) {
      case 'VariableDeclaration':
        return node.declarations.flatMap(assignedBy);
      case 'VariableDeclarator':
        return node.init ? namesIn(node.id) : [];
      case 'ExpressionStatement':
        return assignedBy(node.expression);
      case 'AssignmentExpression':
        return node.operator === '=' ? namesIn(node.left) : [];
      case 'BlockStatement':
        return node.body.flatMap(assignedBy);
      case 'ForStatement':
        return assignedBy(node.init);
      case 'IfStatement': {
        const otherwise = assignedBy(node.alternate);
        return assignedBy(node.consequent).filter((name) => otherwise.includes(name));
      }
      default:
        return [];
    }
  }

  /** From which offset on each name is assigned, within this node. */
  function assignmentsIn(node: AnyNode): Map<string, number> {
    let offsets = firstAssignments.get(node);
    if (offsets) return offsets;
    offsets = new Map();
    firstAssignments.set(node, offsets);
    for (const step of stepsOf(node).toReversed()) for (const name of assignedBy(step)) offsets.set(name, step.end);
    if (node.type === 'ForOfStatement' || node.type === 'ForInStatement') {
      for (const { name } of loopTargets(node).flatMap(boundNames).filter(isFree)) offsets.set(name, node.body.start);
    }
    return offsets;
  }

  function note(node: AnyNode, _state: unknown, ancestors: AnyNode[]): void {
    if (node.type !== 'Identifier' || !isFree(node)) return;
    // A declared function can be called from above.
    const from = ancestors.findLastIndex(({ type }) => type === 'FunctionDeclaration');
    const isPast = (outer: AnyNode): boolean => (assignmentsIn(outer).get(node.name) ?? Infinity) <= node.start;
    if (ancestors.slice(from + 1).some(isPast)) uses.add(node);
  }

  ancestor(program, { Identifier: note, Pattern: note });
  return uses;
}

/** The parts of a node that run one after another, ahead of whatever follows them in it. */
function stepsOf(node: AnyNode): readonly AnyNode[] {
  if (node.type === 'Program' || node.type === 'BlockStatement') return node.body;
  if (node.type === 'SwitchCase') return node.consequent;
  if (node.type === 'VariableDeclaration') return node.declarations;
  return node.type === 'ForStatement' && node.init ? [node.init] : [];
}
