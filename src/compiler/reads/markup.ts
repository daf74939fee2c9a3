import type { AnyNode, ArrayExpression, CallExpression, FunctionExpression, Literal } from 'acorn';
import { isAwait, type Node } from '../tree.ts';
import { contentOf, functionOf } from './functions.ts';
import { elementsOf } from './literals.ts';
import { call, copyOf, itemsOf, markEscaped, member, use } from './operations.ts';
import { AbstractObject, type Cell, INDEX, UNKNOWN } from './solver.ts';
import type { StackFrame } from './stack-frame.ts';

const MIXINS = 'pug_mixins';

/** Reads one of the calls that stand for markup in the virtual script. False if this is no such call. */
export function readMarkup({ callee, arguments: parts }: CallExpression, frame: StackFrame): boolean {
  if (callee.type !== 'Identifier') return false;
  const { nodes, spreadOffsets } = frame.templateCall.script;
  if (callee.name === 'v$print') {
    const printed = elementsOf(parts, frame).all;
    use(spreadOffsets.has(callee.end + '('.length) ? copyOf(printed).all : printed);
    return true;
  }
  const [index, ...rest] = parts;
  const node = callee.name.startsWith('v$') ? nodes[Number((index as Literal | undefined)?.value)] : undefined;
  if (!node || callee.name !== `v$${node.kind}`) return false;
  readNode(node, rest, frame);
  return true;
}

function readNode(node: Node, parts: readonly AnyNode[], frame: StackFrame): void {
  const { solver, templateCall, activation } = frame;
  const nothing = solver.cell();
  const content = (part: AnyNode | undefined): Cell => solver.cell(contentOf(part as FunctionExpression, frame));

  switch (node.kind) {
    case 'each':
      call(content(parts[1]), solver.list(itemsOf(frame.evaluate(parts[0])), solver.cell(INDEX)), nothing, activation);
      break;
    case 'mixin': {
      const mixin = functionOf(parts[0] as FunctionExpression, frame, declareMixinNames);
      templateCall
        .free(MIXINS)
        .each((mixins) => mixins instanceof AbstractObject && mixins.field(node.name).add(mixin));
      break;
    }
    case 'mixinCall': {
      const { name, given } = tagOf(parts, frame);
      const self = new AbstractObject(solver, 'object');
      // A mixin's attributes are escaped and merged on the way, and a lone spread is handed over as it is.
      const attributes = copyOf(given);
      use(attributes.all);
      attributes.anywhere.add(UNKNOWN);
      self.field('attributes').include(solver.union(solver.cell(attributes), given));
      self.field('block').add(UNKNOWN);
      markEscaped(content(parts[4]));
      const args = elementsOf((parts[3] as ArrayExpression).elements, frame);
      call(named(templateCall.free(MIXINS), node.name, name), args, solver.cell(self), activation);
      break;
    }
    case 'call': {
      const sampled = solver.wantsClues && node.sampledAs;
      const { name, given } = sampled ? { name: nothing, given: nothing } : tagOf(parts, frame);
      const fills = new AbstractObject(solver, 'object');
      for (const [index, { slot }] of node.fills.entries()) {
        frame.evaluate(parts[3 + 2 * index]);
        fills.field(slot).include(content(parts[4 + 2 * index]));
      }
      if (isAwait(node)) {
        const parameters = copyOf(given);
        if (sampled) parameters.field('value').include(member(templateCall.free('locals'), sampled));
        parameters.field('error').add(UNKNOWN);
        for (const { slot } of node.fills)
          call(fills.field(slot), solver.list(solver.cell(parameters)), nothing, activation);
      } else templateCall.callModule(node, name, given, solver.cell(fills), activation);
      break;
    }
    case 'slot': {
      const { name, given } = tagOf(parts, frame);
      const parameters = copyOf(given);
      use(parameters.field('class'));
      call(named(templateCall.fills, node.name, name), solver.list(solver.cell(parameters)), nothing, activation);
    }
  }
}

/** The name that a tag computes, and the objects that hold its attributes: the written ones, and each spread. */
function tagOf([computedName, written, spreads]: readonly AnyNode[], frame: StackFrame): { name: Cell; given: Cell } {
  const name = frame.evaluate(computedName);
  use(name);
  return { name, given: frame.solver.union(frame.evaluate(written), itemsOf(frame.evaluate(spreads))) };
}

function named(functions: Cell, written: unknown, computed: Cell): Cell {
  if (typeof written === 'string') return member(functions, written);
  const key = computed.derive((name, keys) => keys.add(typeof name === 'string' ? name : INDEX));
  return member(functions, key);
}

function declareMixinNames(frame: StackFrame): void {
  for (const name of ['attributes', 'block']) frame.declared(name).include(member(frame.self, name));
  frame.declared('attributes').add(new AbstractObject(frame.solver, 'object'));
}
