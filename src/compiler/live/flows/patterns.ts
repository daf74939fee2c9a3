import type { AnyNode } from 'acorn';
import { ANY, FlowNode, Need } from '../../../flow/graph.ts';
import { childrenOf, isFunction, keyOf } from '../code.ts';
import type { FlowBuilder, FlowValue } from './builder.ts';

/** Gives a value to a variable, a member or a pattern of those. */
export function bind(target: AnyNode, value: FlowValue, flows: FlowBuilder): void {
  switch (target.type) {
    case 'Identifier': {
      const flowNode = flows.variable(target);
      if (flowNode) flows.copy(value, flowNode);
      else flows.escape(value, target, true);
      break;
    }
    case 'AssignmentPattern':
      flows.use(value, Need.surface, target);
      bind(target.left, [...value, ...flows.value(target.right)], flows);
      break;
    case 'ArrayPattern': {
      const items = flows.member(value, ANY, target);
      for (const element of target.elements) {
        if (element?.type === 'RestElement') bind(element.argument, flows.listOf(items), flows);
        else if (element) bind(element, items, flows);
      }
      break;
    }
    case 'ObjectPattern':
      for (const part of target.properties) {
        if (part.type === 'RestElement') bind(part.argument, [flows.copy(value, new FlowNode())], flows);
        else {
          if (part.computed) flows.need(part.key, Need.whole);
          bind(part.value, flows.member(value, keyOf(part), part), flows);
        }
      }
      break;
    default:
      flows.store(value, flows.value(target), target);
  }
}

/** Adds the flows of a statement. Gives false for any node that does nothing special with a value. */
export function statementFlows(node: AnyNode, flows: FlowBuilder): boolean {
  switch (node.type) {
    case 'ImportDeclaration':
      break;
    case 'ExpressionStatement':
      flows.value(node.expression);
      break;
    case 'ReturnStatement':
      if (node.argument) flows.copy(flows.value(node.argument), flows.result);
      break;
    case 'FunctionDeclaration':
    case 'VariableDeclarator': {
      const init = node.type === 'FunctionDeclaration' ? node : node.init;
      const flowNode = node.id?.type === 'Identifier' && flows.variable(node.id);
      const signature = flowNode && flows.graph.functions.get(flowNode);
      if (init && isFunction(init)) flows.enter(init, signature || { args: new FlowNode(), result: new FlowNode() });
      else if (init && node.id) bind(node.id, flows.value(init), flows);
      break;
    }
    case 'PropertyDefinition':
      if (node.computed) flows.need(node.key, Need.whole);
      if (node.value) flows.escape(flows.value(node.value), node.value, true);
      break;
    case 'ForOfStatement':
    case 'ForInStatement': {
      const items = flows.member(flows.value(node.right), ANY, node.right);
      const target = node.left.type === 'VariableDeclaration' ? node.left.declarations[0]?.id : node.left;
      if (target && node.type === 'ForOfStatement') bind(target, items, flows);
      flows.value(node.body);
      break;
    }
    case 'IfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'ForStatement':
      for (const child of childrenOf(node)) flows.need(child, child === node.test ? Need.truth : Need.nothing);
      break;
    default:
      return false;
  }
  return true;
}
