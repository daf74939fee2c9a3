/*
 * The children of a module tag are one body, and each slot needs a body of its own. A child with `slot="name"` goes to
 * that slot, and other markup goes to the default slot. An `if` or a loop that holds content for several slots is
 * copied into each of them, without the others' markup. Code ahead of all markup runs once, before the call; later code
 * goes with the markup that follows it.
 */

import type { Position } from '../../diagnostics/position.ts';
import { DEFAULT_SLOT } from '../../html/names.ts';
import type { Attribute, Body, Fill, Node } from '../tree.ts';
import { bodiesOf, isBlank, isControl, mapBodies } from '../walk.ts';
import { alwaysPrints, FillConditions } from './fill-conditions.ts';
import { parameterName, type SlotMarks, withParameters } from './slot-marks.ts';
import { wholeRuns } from './statements.ts';

export interface TagChildren {
  readonly body: Body;
  readonly marks: SlotMarks;
  /** The module tag's own `let:` attributes. */
  readonly lets: readonly Attribute[];
  readonly at: Position;
  freshName(): string;
}

/** Sorts a module tag's children into its slots. `before` runs once, ahead of the call, and every slot sees it. */
export function fillSlots({ body, marks, lets, at, freshName }: TagChildren): { before: Body; fills: Fill[] } {
  const runs = wholeRuns(body);
  const firstMarkup = runs.findIndex((run) => !run.every(isCode));
  const isShared = lets.length === 0 && (marks.size > 0 || firstMarkup < 0);
  const shared = isShared ? runs.splice(0, firstMarkup < 0 ? runs.length : firstMarkup).flat() : [];

  const conditions = new FillConditions(
    (node) => slotsOf(node, marks).some((slot) => slot !== DEFAULT_SLOT),
    freshName,
  );
  const rest = conditions.hoist(runs.flat());

  const fills: Fill[] = [];
  for (const [slot, content] of distribute(rest, marks)) {
    const marked = [...marks.values()].filter((mark) => mark.slot === slot);
    if (marked.length === 0 && content.every(isBlank)) continue;
    const own = slot === DEFAULT_SLOT ? lets : [];
    const taken = [...own, ...marked.flatMap((mark) => mark.lets)];
    const isEmpty = content.every(isBlank);
    fills.push({
      slot,
      body: withParameters(own, content),
      parameters: taken.map((attribute) => ({ name: parameterName(attribute), at: attribute.at })),
      when: conditions.presence(content, (node) => marks.has(node) && isBlank(node), at),
      // An empty `template(slot="x")` is a way to turn a fallback off.
      optional: !isEmpty && !alwaysPrints(content),
      at: marked[0]?.at ?? at,
    });
  }
  return { before: [...shared, ...conditions.statements], fills };

  function isCode(node: Node): boolean {
    return onlyCode(node, marks);
  }
}

function onlyCode(node: Node, marks: SlotMarks): boolean {
  if (node.kind === 'mixin') return true;
  return isControl(node) && !marks.has(node) && bodiesOf(node).every((body) => body.every((n) => onlyCode(n, marks)));
}

/** The slots that a child gives markup to. */
function slotsOf(node: Node, marks: SlotMarks): string[] {
  const mark = marks.get(node);
  if (mark) return [mark.slot];
  if (!isControl(node)) return node.kind === 'mixin' ? [] : [DEFAULT_SLOT];
  return bodiesOf(node).flatMap((body) => body.flatMap((child) => slotsOf(child, marks)));
}

/** Code goes with the markup that follows it. The default slot, which has the page's main flow, sees all of it. */
function distribute(body: Body, marks: SlotMarks): Map<string, Node[]> {
  if (marks.size === 0) return new Map([[DEFAULT_SLOT, [...body]]]);
  const slots = new Map<string, Node[]>();
  let justBefore: Node[] = [];
  let owedToDefault: Node[] = [];

  for (const run of wholeRuns(body)) {
    const parts = splitBySlot(run, marks);
    if (parts.size === 0) {
      justBefore.push(...run);
      owedToDefault.push(...run);
      continue;
    }
    for (const [slot, part] of parts) {
      const content = slots.get(slot) ?? [];
      content.push(...(slot === DEFAULT_SLOT ? owedToDefault : justBefore), ...part);
      slots.set(slot, content);
    }
    justBefore = [];
    if (parts.has(DEFAULT_SLOT)) owedToDefault = [];
  }
  if (justBefore.length > 0) slots.get(DEFAULT_SLOT)?.push(...owedToDefault);
  return slots;
}

/** A run of children, once for each slot that it fills, without the markup of the others. */
function splitBySlot(run: Body, marks: SlotMarks): Map<string, Body> {
  const [first] = run;
  if (run.length === 1 && first?.kind === 'group' && !marks.has(first)) {
    return new Map([...distribute(first.body, marks)].map(([slot, body]) => [slot, [{ ...first, body }]]));
  }
  const only = (slot: string, body: Body): Body =>
    body.flatMap((node) => {
      if (isControl(node) && !marks.has(node)) return mapBodies(node, (inner) => only(slot, inner));
      return slotsOf(node, marks).every((filled) => filled === slot) ? node : [];
    });
  return new Map(run.flatMap((node) => slotsOf(node, marks)).map((slot) => [slot, only(slot, run)]));
}
