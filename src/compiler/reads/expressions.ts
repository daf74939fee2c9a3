import type { AnyNode, AssignmentExpression, BinaryExpression, CallExpression, Identifier } from 'acorn';
import { BUILTINS } from './builtins.ts';
import { argumentsOf, classOf, functionOf } from './functions.ts';
import { elementsOf, objectOf, placedCount } from './literals.ts';
import { readMarkup } from './markup.ts';
import { callMethod } from './methods.ts';
import { call, member, note, noteCompared, opaque, use } from './operations.ts';
import { assign, keyOf } from './patterns.ts';
import { type AbstractObject, type Cell, INDEX, UNKNOWN } from './solver.ts';
import type { StackFrame } from './stack-frame.ts';

const ARITHMETIC = new Set(['-', '*', '/', '%', '**', '|', '&', '^', '<<', '>>', '>>>', '~']);
const EQUALITY = new Set(['==', '!=', '===', '!==']);
const LOGICAL_ASSIGNMENT = new Set(['||=', '&&=', '??=']);

/** The values that an expression may have. */
export function evaluate(node: AnyNode, frame: StackFrame): Cell {
  const { solver } = frame;
  switch (node.type) {
    case 'Identifier':
      return nameOf(node, frame);
    case 'Literal':
      if (node.raw === 'null') return solver.cell();
      return solver.cell(
        typeof node.value === 'string' ? node.value : typeof node.value === 'number' ? INDEX : UNKNOWN,
      );
    case 'TemplateLiteral':
      use(elementsOf(node.expressions, frame).all);
      return solver.cell(UNKNOWN);
    case 'ThisExpression':
    case 'Super':
      return frame.self;
    case 'ArrayExpression':
      return solver.cell(elementsOf(node.elements, frame));
    case 'ObjectExpression':
      return objectOf(node, frame);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return solver.cell(functionOf(node, frame));
    case 'ClassExpression':
      return classOf(node, frame);
    case 'ChainExpression':
      return frame.evaluate(node.expression);
    case 'MemberExpression':
      return member(frame.evaluate(node.object), keyOf(node.property, node.computed, frame));
    case 'CallExpression':
      return readMarkup(node, frame) ? solver.cell() : callOf(node, frame);
    case 'NewExpression': {
      const callee = frame.evaluate(node.callee);
      const args = elementsOf(node.arguments, frame);
      return callee.derive((value, made) => {
        const isDate = value === BUILTINS.get('Date');
        if (isDate) {
          use(args.all);
          note(args.all, { kind: 'method', name: 'getTime' });
        }
        made.include(isDate ? solver.cell(UNKNOWN) : opaque(solver.union(solver.cell(value), args.all)));
      });
    }
    case 'TaggedTemplateExpression': {
      const args = solver.list(solver.cell(UNKNOWN), ...node.quasi.expressions.map((part) => frame.evaluate(part)));
      return callWith(node.tag, args, 1, frame);
    }
    case 'SequenceExpression':
      return node.expressions.map((part) => frame.evaluate(part)).at(-1) as Cell;
    case 'ConditionalExpression':
      frame.evaluate(node.test);
      return solver.union(frame.evaluate(node.consequent), frame.evaluate(node.alternate));
    case 'LogicalExpression': {
      const left = frame.evaluate(node.left);
      // What `&&` passes on from its left is falsy, and so holds nothing.
      return solver.union(node.operator === '&&' ? solver.cell(INDEX) : left, frame.evaluate(node.right));
    }
    case 'BinaryExpression':
      return binaryOf(node, frame);
    case 'UnaryExpression': {
      const operand = frame.evaluate(node.argument);
      const isNumber = node.operator === '+' || ARITHMETIC.has(node.operator);
      if (isNumber) use(operand);
      return solver.cell(isNumber ? INDEX : UNKNOWN);
    }
    case 'UpdateExpression':
      use(frame.evaluate(node.argument));
      assign(node.argument, solver.cell(INDEX), frame);
      return solver.cell(INDEX);
    case 'AssignmentExpression':
      return assignmentOf(node, frame);
    case 'AwaitExpression':
    case 'YieldExpression':
      return opaque(frame.evaluate(node.argument));
    case 'ImportExpression':
      return opaque(solver.union(frame.evaluate(node.source), frame.evaluate(node.options)));
    default:
      // Syntax that is newer than this code.
      frame.templateCall.readEverything();
      return solver.cell(UNKNOWN);
  }
}

function nameOf(node: Identifier, frame: StackFrame): Cell {
  const { templateCall, owner } = frame;
  if (templateCall.script.scopes.get(node)) return frame.variable(node);
  if (node.name === 'arguments' && owner) return argumentsOf(owner);
  if (templateCall.script.assigned.has(node)) return frame.variable(node);
  return frame.solver.union(frame.variable(node), templateCall.local(node));
}

function callOf({ callee, arguments: parts }: CallExpression, frame: StackFrame): Cell {
  return callWith(callee, elementsOf(parts, frame), placedCount(parts), frame);
}

function callWith(written: AnyNode, args: AbstractObject, count: number, frame: StackFrame): Cell {
  const callee = written.type === 'ChainExpression' ? written.expression : written;
  if (callee.type !== 'MemberExpression')
    return call(frame.evaluate(callee), args, frame.solver.cell(UNKNOWN), frame.activation);
  const owner = frame.evaluate(callee.object);
  return callMethod(owner, keyOf(callee.property, callee.computed, frame), args, count, frame.activation);
}

function binaryOf({ operator, left, right }: BinaryExpression, frame: StackFrame): Cell {
  if (operator === 'in') {
    member(frame.evaluate(right), keyOf(left, true, frame));
    return frame.solver.cell(UNKNOWN);
  }
  const [first, second] = [frame.evaluate(left), frame.evaluate(right)];
  const operands = frame.solver.union(first, second);
  if (EQUALITY.has(operator)) noteCompared(first, second);
  if (ARITHMETIC.has(operator) || [left, right].some(isNumeral)) note(operands, { kind: 'number' });
  const isTest = operator === 'instanceof' || (EQUALITY.has(operator) && [left, right].some(isNothing));
  return isTest ? frame.solver.cell(UNKNOWN) : computed(operator, operands);
}

function isNumeral(node: AnyNode): boolean {
  return node.type === 'Literal' && typeof node.value === 'number';
}

function isNothing(node: AnyNode): boolean {
  return node.type === 'Identifier' ? node.name === 'undefined' : node.type === 'Literal' && node.raw === 'null';
}

function computed(operator: string, operands: Cell): Cell {
  use(operands);
  if (operator === '+') return operands.derive((value, sum) => sum.add(value === INDEX ? INDEX : UNKNOWN));
  return operands.solver.cell(ARITHMETIC.has(operator) ? INDEX : UNKNOWN);
}

function assignmentOf({ operator, left, right }: AssignmentExpression, frame: StackFrame): Cell {
  let value = frame.evaluate(right);
  if (operator !== '=') {
    value = frame.solver.union(frame.evaluate(left), value);
    if (!LOGICAL_ASSIGNMENT.has(operator)) value = computed(operator.slice(0, -'='.length), value);
  }
  assign(left, value, frame);
  return value;
}
