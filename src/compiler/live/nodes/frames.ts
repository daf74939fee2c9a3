// A frame's content is replaced by itself, while the instance around it lives on. That instance would keep pointing at
// nodes that have gone, so it may have no site within a frame. A module that is called there has its own state.

import { VengeanceError } from '../../../diagnostics/error.ts';
import type { Position } from '../../../diagnostics/position.ts';
import type { Body, Call, Element, Node } from '../../tree.ts';
import { allNodes, ofKind } from '../../walk.ts';
import type { PlanContext } from '../context.ts';
import type { Planner } from '../planner.ts';
import type { ResolvedModule } from '../resolved-module.ts';

/** Checks an element that has been planned. */
export function checkFrame(node: Element, context: PlanContext, planner: Planner): void {
  if (!node.frame) return;
  if (context.inRegion) throw frameInRegion(node.at);
  const own = planner.siteOf.get(node);
  const live = [
    node.frame.id,
    ...(own?.kind === 'element' && own.content ? ofKind(node.body, 'print').map(({ value }) => value) : []),
  ];
  const found = live.find((code) => planner.changes(code, context));
  if (found) throw liveInFrame(found.at, 'a frame');
  refuseSites(node.body, 'a frame', node.at, planner);
}

/** Checks a call that has been planned: its module may show this content within a frame. */
export function checkFills(node: Call, planner: Planner): void {
  for (const { slot, body, at } of node.fills) {
    const module = planner.module.callees(node).find((callee) => showsInFrame(callee, slot, new Set()));
    if (module) refuseSites(body, `a frame of \`m.${module.facts.name}\``, at, planner);
  }
}

export function frameInRegion(at: Position): VengeanceError {
  return new VengeanceError('FRAME_INVALID', {
    message: 'A frame cannot stand under a live `if` or `each`.',
    fix: 'Move it out, and let the server decide within the frame. To hide it, give an element around it a live `hidden`.',
    at,
  });
}

function refuseSites(body: Body, where: string, fallback: Position, planner: Planner): void {
  const isLive = (node: Node): boolean => {
    const site = planner.siteOf.get(planner.replacements.get(node) ?? node);
    return planner.declarations.has(node) || (!!site && (site.kind !== 'outlet' || site.parameters.length > 0));
  };
  const found = allNodes(body).find(isLive);
  if (found) throw liveInFrame(positionOf(found) ?? fallback, where);
}

function positionOf(node: Node): Position | undefined {
  if (node.kind === 'print') return node.value.at;
  if (node.kind === 'if') return node.branches[0]?.test?.at;
  if (node.kind === 'case') return node.subject.at;
  if (node.kind === 'each' || node.kind === 'eachOf') return node.list.at;
  return 'at' in node ? node.at : undefined;
}

function liveInFrame(at: Position, where: string): VengeanceError {
  return new VengeanceError('FRAME_INVALID', {
    message: `This is a handler, \`bind:\`, \`ref\` or live value of the module, and it stands inside ${where}.`,
    fix: 'Give it a module of its own, and call that inside the frame, with arguments that are not live.',
    at,
  });
}

/** Whether a module shows a slot within a frame of its own, or hands it on to a module that does. */
function showsInFrame(module: ResolvedModule, slot: string, seen: Set<string>): boolean {
  const key = `${module.facts.name} ${slot}`;
  if (seen.has(key)) return false;
  seen.add(key);
  const holds = (body: Body): boolean => ofKind(allNodes(body), 'slot').some(({ name }) => name === slot);
  return allNodes(module.facts.template.body).some((node) => {
    if (node.kind === 'element') return !!node.frame && holds(node.body);
    if (node.kind !== 'call') return false;
    return node.fills.some(
      (fill) => holds(fill.body) && module.callees(node).some((next) => showsInFrame(next, fill.slot, seen)),
    );
  });
}
