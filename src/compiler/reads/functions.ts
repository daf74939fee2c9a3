import type { AnyNode, Class, Function as FunctionNode } from 'acorn';
import { boundNames } from '../analyze/scopes.ts';
import { Closure } from './callables.ts';
import { markEscaped, opaque } from './operations.ts';
import { assignEach, keyCell } from './patterns.ts';
import { type Activation, type Cell, UNKNOWN } from './solver.ts';
import type { StackFrame } from './stack-frame.ts';

type AnyFunction = AnyNode & FunctionNode;

/** A function as a value. Its body is analysed once for each call, and so not at all if it is never called. */
export function functionOf(node: AnyFunction, frame: StackFrame, prepare?: (inner: StackFrame) => void): Closure {
  const closure: Closure = new Closure((caller) =>
    frame.solver.activate(closure, caller, (activation) => {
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
export function contentOf(node: AnyFunction, frame: StackFrame): Closure {
  const { enter } = functionOf(node, frame);
  let only: Activation | undefined;
  return new Closure(() => (only ??= enter(frame.activation)));
}

function runBody(node: AnyFunction, frame: StackFrame): void {
  const { args, result } = frame.activation;
  assignEach(node.params, frame.solver.cell(args), frame);
  if (node.body.type === 'BlockStatement') frame.run(node.body);
  else result.include(frame.evaluate(node.body));
  if (node.async || node.generator) result.include(opaque(result));
}

/** `arguments`, whose items change with the parameters. */
export function argumentsOf(frame: StackFrame): Cell {
  const { args } = frame.activation;
  for (const name of (frame.node as AnyFunction).params.flatMap(boundNames))
    args.anywhere.include(frame.variable(name));
  return frame.solver.cell(args);
}

/** A class as a value. Its instances are not followed, so whatever goes into one has escaped. */
export function classOf({ superClass, body }: Class, frame: StackFrame): Cell {
  // The `this` of a field is read as that of the frame, so what is stored there must count whole too.
  markEscaped(frame.solver.union(frame.evaluate(superClass), frame.self));
  for (const part of body.body) {
    if (part.type === 'StaticBlock') for (const statement of part.body) frame.run(statement);
    else markEscaped(frame.solver.union(keyCell(part.key, part.computed, frame), frame.evaluate(part.value)));
  }
  return frame.solver.cell(UNKNOWN);
}
