import type { AnyNode, CallExpression } from 'acorn';
import type { Position } from '../../../diagnostics/position.ts';
import { ANY, FlowNode, ITEM, type Need } from '../../../flow/graph.ts';
import { keyOf, type Parsed, positionOf, textOf, unchained } from '../code.ts';
import { FlowBuilder, type FlowValue } from '../flows/builder.ts';
import { isBuiltInMethod } from '../names.ts';

/** A call of `JSON.stringify`. All of `value` leaves the server if `text` does. */
export interface JsonText {
  readonly value: FlowValue;
  readonly text: FlowNode;
}

const QUOTING_FUNCTIONS = ['String', 'encodeURI', 'encodeURIComponent'];
const QUOTING_METHODS = ['toString', 'trim', 'trimStart', 'trimEnd', 'toLowerCase', 'toUpperCase'];

const results = new WeakMap<FlowNode, FlowNode[]>();

/** The results of the functions that are given this value, and whose code can't be seen. Each may be it, or a copy. */
export function resultsOf(flowNode: FlowNode): readonly FlowNode[] {
  return results.get(flowNode) ?? [];
}

/** Builds flows in which only a printed value counts as used, since the server may compute with anything. */
export class ServerFlowBuilder extends FlowBuilder {
  readonly jsonTexts: JsonText[] = [];
  readonly assignments: { readonly member: FlowNode; readonly at: Position }[] = [];
  /** The result of the call at hand, by each of its arguments and by its receiver. */
  readonly #resultFor = new Map<AnyNode, FlowNode>();
  readonly #callees = new Set<AnyNode>();

  override use(): void {}

  /** The browser's graph allows that a function gives back an item of its argument. Here its result is its own. */
  override copy(value: FlowValue, target: FlowNode): FlowNode {
    const known = value.filter(({ key }) => key !== ITEM);
    return super.copy(known, target);
  }

  override store(value: FlowValue, members: FlowValue, node: AnyNode): void {
    for (const member of members) this.assignments.push({ member, at: positionOf(this.code, node) });
    super.store(value, members, node);
  }

  override escape(value: FlowValue, node: AnyNode): void {
    const result = this.#resultFor.get(node);
    if (result) for (const flowNode of value) results.set(flowNode, [...resultsOf(flowNode), result]);
  }

  /** A method of the app's own may give a copy of its object, as Mongoose's `toObject` does. */
  override member(value: FlowValue, key: string, node?: AnyNode): FlowValue {
    if (node && !isBuiltInMethod(key) && this.#callees.has(node)) this.escape(value, Object(node).object);
    return super.member(value, key, node);
  }

  override value(node: AnyNode): FlowValue {
    const parts = quotedParts(node, this.code);
    if (parts) return parts.flatMap((part) => this.value(part));
    return node.type === 'CallExpression' ? this.#call(node) : super.value(node);
  }

  /** The flow node to which a value is printed. */
  print(need: Need, value = this.value(this.code.root)): FlowNode {
    const output = this.copy(value, new FlowNode());
    super.use([output], need);
    return output;
  }

  #call(node: CallExpression): FlowValue {
    const callee = unchained(node.callee);
    const [first] = node.arguments;
    const result = new FlowNode();
    if (first && isJson(node, this.code)) {
      this.jsonTexts.push({ value: this.value(first), text: result });
      return [result];
    }
    // A promise stands for its value, as it does under `await`.
    const name = textOf(this.code, callee);
    if (first && ['Promise.resolve', 'Promise.all'].includes(name)) return this.value(first);
    if (first && ['Promise.race', 'Promise.any'].includes(name)) return this.value(first).map((all) => all.child(ANY));
    if (first && name === 'Promise.allSettled') {
      this.copy(this.member(this.value(first), ANY), result.child(ANY).child('value'));
      return [result];
    }
    if (callee.type === 'MemberExpression' && keyOf(callee) === 'join')
      return this.value(callee.object).map((list) => list.child(ANY));

    const variable = callee.type === 'Identifier' && this.variable(callee);
    if (variable && this.graph.functions.has(variable)) return super.value(node);
    for (const argument of node.arguments) this.#resultFor.set(argument, result);
    if (callee.type === 'MemberExpression') this.#resultFor.set(callee.object, result);
    this.#callees.add(callee);
    return [...super.value(node), result];
  }
}

/** With a replacer, the code itself chooses the fields. */
function isJson(node: AnyNode, code: Parsed): boolean {
  if (node.type !== 'CallExpression' || textOf(code, node.callee) !== 'JSON.stringify') return false;
  const replacer = node.arguments[1];
  return !replacer || ['null', 'undefined'].includes(textOf(code, replacer));
}

function startsAsJson(node: AnyNode, code: Parsed): boolean {
  if (isJson(node, code)) return true;
  const isMethodCall = node.type === 'CallExpression' && node.callee.type === 'MemberExpression';
  return isMethodCall && startsAsJson(Object(node.callee).object, code);
}

/** The values that an expression only puts into a text, as `a` in `"#" + a`. */
function quotedParts(node: AnyNode, code: Parsed): readonly AnyNode[] | undefined {
  if (node.type === 'TemplateLiteral') return node.expressions;
  if (node.type === 'CallExpression') {
    const { callee } = node;
    if (QUOTING_FUNCTIONS.includes(textOf(code, callee))) return node.arguments;
    if (callee.type !== 'MemberExpression') return undefined;
    // On JSON, `replace` escapes it for a script element. On any other text it may be a mask.
    const isEscape = keyOf(callee).startsWith('replace') && startsAsJson(callee.object, code);
    return isEscape || QUOTING_METHODS.includes(keyOf(callee)) ? [callee.object] : undefined;
  }
  if (node.type !== 'BinaryExpression' || node.operator !== '+') return undefined;
  const sides = [node.left, node.right];
  return sides.some((side) => typeof Object(side).value === 'string' || quotedParts(side, code)) ? sides : undefined;
}
