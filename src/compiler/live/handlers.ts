import type { AnyNode } from 'acorn';
import { VengeanceError } from '../../diagnostics/error.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { FlowNode, type Need } from '../../flow/graph.ts';
import { ON } from '../../html/names.ts';
import type { Attribute, Code } from '../tree.ts';
import { isFunction, type Parsed, parsedExpression, rootOf } from './code.ts';
import type { FlowBuilder } from './flows/builder.ts';

const FLAGS = ['prevent', 'stop', 'once', 'self', 'outside', 'window', 'ctrl', 'shift', 'alt', 'meta'] as const;
export type Flag = (typeof FLAGS)[number];

/** Each key modifier, and the value of `event.key` that it stands for, in lower case. */
const KEYS = new Map([
  ...['enter', 'escape', 'tab', 'backspace', 'delete', 'home', 'end', 'insert'].map((key) => [key, key] as const),
  ...['up', 'down', 'left', 'right'].flatMap((way) =>
    [way, `arrow-${way}`].map((key) => [key, `arrow${way}`] as const),
  ),
  ['esc', 'escape'],
  ['space', ' '],
  ['page-up', 'pageup'],
  ['page-down', 'pagedown'],
  ['slash', '/'],
  ['comma', ','],
  ['period', '.'],
]);

export interface Listening {
  readonly type: string;
  readonly flags: ReadonlySet<Flag>;
  /** Any one of them will do. */
  readonly keys: readonly string[];
}

/** Reads `on:keydown.enter.prevent`. */
export function listeningOf({ name, at }: Attribute): Listening {
  const [type = '', ...modifiers] = name.slice(ON.length).split('.');
  const refuse = (message: string, fix: string): never => {
    throw new VengeanceError('HANDLER_SYNTAX', { message, fix, at });
  };
  if (type === '') refuse('`on:` names no event.', 'Write the event after it, as in `on:click`.');
  const flags = new Set(FLAGS.filter((flag) => modifiers.includes(flag)));
  const keys = modifiers
    .filter((modifier) => !flags.has(modifier as Flag))
    .map((modifier) => {
      const key = KEYS.get(modifier) ?? (/^(?:[a-z\d]|f\d\d?)$/.test(modifier) ? modifier : undefined);
      const fix =
        didYouMean(modifier, [...FLAGS, ...KEYS.keys()]) ??
        `Use a key such as \`.enter\`, or: ${FLAGS.join(', ')}. For an event with a dot in its name, listen in a setup fence.`;
      return key ?? refuse(`\`.${modifier}\` is not a modifier.`, fix);
    });
  return { type, flags, keys };
}

const actions = new WeakMap<Code, Parsed>();

/** What a handler runs. A bare or dotted name is called with the event. A function is left for the emitter to call. */
export function actionOf({ value }: Attribute): Parsed {
  const written = parsedExpression(value);
  const isName = rootOf(written.root).type === 'Identifier' && Object(written.root).name !== 'undefined';
  const action =
    actions.get(value) ?? (isName ? parsedExpression({ ...value, code: `${value.code}(event)` }) : written);
  actions.set(value, action);
  return action;
}

export function runHandler(flows: FlowBuilder, event: FlowNode): void {
  const { root } = flows.code;
  if (!isFunction(root)) {
    flows.value(root);
    return;
  }
  const args = new FlowNode();
  flows.copy([event], args.child('0'));
  flows.enter(root, { args, result: new FlowNode() });
}

/** A `bind:` reads its target, and assigns to it. */
export function runBinding(flows: FlowBuilder, need: Need): void {
  const { root } = flows.code;
  const target = flows.value(root);
  flows.use(target, need);
  flows.store([], target, root);
}

export function isAssignable(node: AnyNode): boolean {
  return node.type === 'MemberExpression';
}
