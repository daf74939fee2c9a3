import { isFunction } from '../live/code.ts';
import type { PlannedHandler } from '../live/site.ts';
import { expression, type Naming } from './expressions.ts';
import { runtime } from './runtime-name.ts';

const HELD_KEYS = ['ctrl', 'shift', 'alt', 'meta'] as const;

/** Whether it listens on the window or the document. */
export function listensAbove({ flags }: PlannedHandler): boolean {
  return flags.has('window') || flags.has('outside');
}

export function listenAbove(handler: PlannedHandler, nodes: string, naming: Naming): string {
  const target = handler.flags.has('window') ? 'window' : 'document';
  return `${runtime('listenAbove')}(${target}, ${JSON.stringify(handler.type)}, ${handlerFunction(handler, nodes, naming)});`;
}

/** Modifiers are written out, so a site pays only for those that it uses. `nodes` is the code of the tag's own nodes. */
export function handlerFunction({ type, flags, keys, action }: PlannedHandler, nodes: string, naming: Naming): string {
  const tests = [
    ...HELD_KEYS.filter((key) => flags.has(key)).map((key) => `event.${key}Key`),
    // While text is being composed, Enter and the arrows belong to the input method.
    ...(keys.length > 0 ? [`!event.isComposing && ${JSON.stringify(keys)}.includes(event.key?.toLowerCase())`] : []),
    ...(flags.has('self') ? [`${nodes}.includes(event.target)`] : []),
    ...(flags.has('outside') ? [`${runtime('isOutside')}(event, ${nodes})`] : []),
  ];
  const steps = [
    ...(type === 'reset' ? [`${runtime('noteResetHandled')}(event);`] : []),
    ...(flags.has('prevent') ? ['event.preventDefault();'] : []),
    ...(flags.has('stop') ? ['event.stopPropagation();'] : []),
    ...(action ? [`${expression(action, naming)}${isFunction(action.parsed.root) ? '(event)' : ''};`] : []),
  ].join(' ');

  const guarded = (code: string): string =>
    `(event) => { ${tests.length > 0 ? `if (${tests.join(' && ')}) { ${code} }` : code} }`;
  if (!flags.has('once')) return guarded(steps);
  return `((v$run) => ${guarded('v$run(event);')})(${runtime('once')}((event) => { ${steps} }))`;
}
