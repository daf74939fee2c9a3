import type { AnyNode, Class, Function as FunctionNode } from 'acorn';
import { boundNames } from '../analyze/scopes.ts';
import { type Activation, type Cell, Closure, UNKNOWN } from './flow.ts';
import type { Frame } from './frame.ts';
import { opaque, release } from './operations.ts';
import { assignEach, keyCell } from './patterns.ts';

type AnyFunction = AnyNode & FunctionNode;

/** Its body is read once for each call, and so not at all if it is never called. */
export function functionOf(node: AnyFunction, frame: Frame, prepare?: (inner: Frame) => void): Closure {
  const closure: Closure = new Closure((caller) =>
    frame.flow.activate(closure, caller, (activation) => {
      const inner = frame.inner(node, activation);
      if (node.type === 'FunctionExpression' && node.id) inner.declared(node.id.name).add(closure);
      prepare?.(inner);
      runBody(node, inner);
    }),
  );
  return closure;
}

/**
 * The body of a loop, a mixin's block or a slot's content. It counts as called from where it is written, so that a
 * module in the content of another call of that module is not taken for recursion.
 */
export function contentOf(node: AnyFunction, frame: Frame): Closure {
  const { enter } = functionOf(node, frame);
  let only: Activation | undefined;
  return new Closure(() => (only ??= enter(frame.activation)));
}

function runBody(node: AnyFunction, frame: Frame): void {
  const { args, result } = frame.activation;
  assignEach(node.params, frame.flow.cell(args), frame);
  if (node.body.type === 'BlockStatement') frame.run(node.body);
  else result.include(frame.evaluate(node.body));
  if (node.async || node.generator) result.include(opaque(result));
}

/** `arguments`, whose items change with the parameters. */
export function argumentsOf(frame: Frame): Cell {
  const { args } = frame.activation;
  for (const name of (frame.node as AnyFunction).params.flatMap(boundNames))
    args.anywhere.include(frame.variable(name));
  return frame.flow.cell(args);
}

/** Instances are not followed: whatever goes into one counts whole. */
export function classOf({ superClass, body }: Class, frame: Frame): Cell {
  // The `this` of a field is read as that of the frame, so what is stored there must count whole too.
  release(frame.flow.union(frame.evaluate(superClass), frame.self));
  for (const part of body.body) {
    if (part.type === 'StaticBlock') for (const statement of part.body) frame.run(statement);
    else release(frame.flow.union(keyCell(part.key, part.computed, frame), frame.evaluate(part.value)));
  }
  return frame.flow.cell(UNKNOWN);
}
