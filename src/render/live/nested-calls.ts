import type { Arguments, TemplateFunction } from '../types.ts';
import type { Connection } from './instance.ts';
import type { LivePage } from './page.ts';
import { type PrototypeLog, Replay } from './replay.ts';
import { Playback } from './tape.ts';

// A module may call itself under a live `if`, as a tree whose nodes fold does:
//
//   if $.open
//     each child in $.node.children
//       m.ui.tree(node=child)
//
// The prototype of that branch holds the whole subtree. Then the branch is shown, and each child renders the prototype
// of its own branch, with its whole subtree again: a node at depth n would be rendered n times. But the parent's
// prototype has just rendered those same calls, blank, at the same place in the tree. So a call whose arguments have
// not changed takes its HTML from the parent's log. The two prototypes then share ids and records, which does no harm:
// the browser copies the parent's only after it has removed the child.

/** A module call within a prototype. */
interface BlankCall {
  readonly args: Arguments;
  /** What the caller's data said of its live arguments. */
  readonly truthiness: string;
  readonly html: string;
  readonly hasMarkers: boolean;
  readonly callee: Connection['callee'];
  readonly log: PrototypeLog;
}

/** Arguments that are written out anew for each call, such as `{ depth: 2 }`, are compared to this depth. */
const MOST_LEVELS = 3;

/** For a module that stands in a live branch, and may lead back to itself. */
export function reusingBlankCalls(render: TemplateFunction): TemplateFunction {
  return (state, calls, args = {}, slots = undefined, attributes = undefined, leftovers = undefined) => {
    const page = state.fragment.live;
    const { pass, nextConnection: connection, markers } = page;
    const before = (pass.replay ?? pass.earlier)?.next<BlankCall>(render);
    const truthiness = `${[...(connection?.argumentTruthiness?.values() ?? [])]}`;
    // The call has a tape of its own, so that to skip it leaves the calls after it in step.
    const tape = pass.playback?.tapesOf(render, 1)[0];
    // Slot content is the caller's code, and may print anything.
    const mayReuse = pass.isBlank && before?.truthiness === truthiness && !Object.values(slots ?? {}).some(Boolean);
    if (mayReuse && areInterchangeable(before.args, args, page, MOST_LEVELS + 1)) {
      if (connection) connection.callee = before.callee;
      if (before.hasMarkers) page.markers++;
      pass.log?.push({ where: render, met: before });
      return before.html;
    }

    const log: PrototypeLog = [];
    const inner = before && new Replay(before.log);
    // The module fills its defaults into `args`.
    const given = { ...args };
    page.pass = {
      ...pass,
      log: pass.log && log,
      replay: pass.replay && inner,
      earlier: pass.earlier && inner,
      playback: tape && new Playback(tape),
    };
    try {
      const html = render(state, calls, args, slots, attributes, leftovers);
      const hasMarkers = page.markers !== markers;
      const met: BlankCall = { args: given, truthiness, html, hasMarkers, callee: connection?.callee, log };
      pass.log?.push({ where: render, met });
      return html;
    } finally {
      page.pass = pass;
    }
  };
}

/** Equal plain objects count as the same, unless the browser gets the first, and so could tell them apart. */
function areInterchangeable(before: unknown, now: unknown, page: LivePage, levels: number): boolean {
  if (Object.is(before, now)) return true;
  if (levels === 0 || !isLiteral(before) || !isLiteral(now) || page.isRequested(before)) return false;
  const [keys, keysNow] = [Object.keys(before), Object.keys(now)];
  if (Array.isArray(before) !== Array.isArray(now) || keys.length !== keysNow.length) return false;
  return keys.every((key, at) => key === keysNow[at] && areInterchangeable(before[key], now[key], page, levels - 1));
}

function isLiteral(value: unknown): value is Arguments {
  const prototype = typeof value === 'object' && value && Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === Array.prototype;
}
