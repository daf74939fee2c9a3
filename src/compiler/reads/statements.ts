import type { AnyNode } from 'acorn';
import { classOf, functionOf } from './functions.ts';
import { itemsOf, markEscaped, noteCompared, opaque, use } from './operations.ts';
import { assign, loopTargets } from './patterns.ts';
import { INDEX, UNKNOWN } from './solver.ts';
import type { StackFrame } from './stack-frame.ts';

/** Reads a statement. Every branch counts, whatever its condition. */
export function run(node: AnyNode, frame: StackFrame): void {
  const { solver } = frame;
  switch (node.type) {
    case 'Program':
    case 'BlockStatement':
      for (const statement of node.body) frame.run(statement);
      break;
    case 'ExpressionStatement':
      frame.evaluate(node.expression);
      break;
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) assign(id, frame.evaluate(init), frame);
      break;
    case 'FunctionDeclaration':
      if (node.id) frame.declared(node.id.name).add(functionOf(node, frame));
      break;
    case 'ClassDeclaration':
      if (node.id) frame.declared(node.id.name).include(classOf(node, frame));
      break;
    case 'IfStatement':
      frame.evaluate(node.test);
      frame.run(node.consequent);
      frame.run(node.alternate);
      break;
    case 'SwitchStatement': {
      const subject = frame.evaluate(node.discriminant);
      use(subject);
      for (const { test, consequent } of node.cases) {
        const compared = frame.evaluate(test);
        use(compared);
        noteCompared(subject, compared);
        for (const statement of consequent) frame.run(statement);
      }
      break;
    }
    case 'ForStatement':
      if (node.init?.type === 'VariableDeclaration') frame.run(node.init);
      else frame.evaluate(node.init);
      frame.evaluate(node.test);
      frame.evaluate(node.update);
      frame.run(node.body);
      break;
    case 'WhileStatement':
    case 'DoWhileStatement':
      frame.evaluate(node.test);
      frame.run(node.body);
      break;
    case 'ForInStatement':
    case 'ForOfStatement': {
      const items = itemsOf(frame.evaluate(node.right));
      const value = node.type === 'ForInStatement' ? solver.cell(INDEX) : node.await ? opaque(items) : items;
      for (const target of loopTargets(node)) assign(target, value, frame);
      frame.run(node.body);
      break;
    }
    case 'LabeledStatement':
      frame.run(node.body);
      break;
    case 'ReturnStatement':
      frame.activation.result.include(frame.evaluate(node.argument));
      break;
    case 'ThrowStatement':
      markEscaped(frame.evaluate(node.argument));
      break;
    case 'TryStatement':
      if (node.handler?.param) assign(node.handler.param, solver.cell(UNKNOWN), frame);
      for (const block of [node.block, node.handler?.body, node.finalizer]) frame.run(block);
      break;
    case 'EmptyStatement':
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'DebuggerStatement':
      break;
    default:
      // `with`, under which any name may mean anything.
      frame.templateCall.readEverything();
  }
}
