import { type InstanceRecord, MARK_PREFIX, PART } from '../../html/state-format.ts';
import { FOLLOWING } from '../constants.ts';
import { nodesIn } from './marks.ts';
import { observable } from './observable.ts';
import { revive } from './revive.ts';
import { attempt, dispose, type Owner, within } from './signals.ts';
import type { Data, Instance, Marker, ModuleFunction, Scope, SiteRecord } from './types.ts';

// Adopting the server's HTML. Each marker names a record in the state element. A record is either an instance, with its
// module and its `$`, or a site, with the key of a function of that module. Here the outer range is an instance, and
// the marker after the button is a site whose function adds a listener and keeps the text up to date:
//
//   <!--vg[1 p--><button>0</button><!--vg.0--><!--vg]-->
//
// `activate` walks such markers in order, and hands each to its function along with a scope. An instance within a live
// `if` or `each` ends when that region drops it. Any other ends when some script takes it off the page.

/** The function of each module that the bundles hold, by its signature. */
export const definitions: Record<string, ModuleFunction> = {};

/** The running instances, by the comment that opens each. */
export const instances = new WeakMap<Node, Instance>();

/** One function for each instance outside all regions, which ends the instance if it has left the page. */
export const removalChecks = new Set<() => void>();

/**
 * Slot content that is off the page while its branch is closed. Its instances run for as long as `home` is on the page.
 */
export type DetachedContent = DocumentFragment & { home?: Node | undefined };

export function activate(marks: readonly Marker[], start: Scope): void {
  let scope = start;
  for (const mark of marks) {
    attempt(() => {
      const { table, sites = scope.surroundings.sites } = scope;
      const record = table.records[mark.id] as SiteRecord | InstanceRecord;
      const [key, json] = record;
      const site = sites?.[key];
      if (typeof key === 'number') startInstance(mark, record as InstanceRecord, scope);
      else if (site) scope = site(mark, revive(json, table) as unknown[], scope) ?? scope;
      // The instance around this site could not start, but its slot content may hold other instances that can.
      else if (!(record as SiteRecord)[2]) activate(mark.marks, scope);
    });
  }
}

function startInstance(mark: Marker, [module, json, id]: InstanceRecord, caller: Scope): void {
  const { table, surroundings } = caller;
  const [name, signature] = table.modules[module] as [string, string];
  const define = definitions[signature];
  const start = (inner: Scope['surroundings']): void => {
    const data = revive(json, table) as Data;
    caller.connect?.(data);
    const instance: Instance = { mark, id, face: { $: observable(data) } };
    const sites = define && attempt(() => define(instance.face.$, instance));
    if (!define) console.warn(`Vengeance: m.${name} stays static, as the page and the script differ in version.`);
    instances.set(mark.start, instance);
    activate(mark.marks, { table, sites, caller, surroundings: inner });
    instance.ready?.();
  };
  if (surroundings.inRegion) {
    start(surroundings);
    return;
  }

  const owned: Owner = [];
  const nodes = nodesIn(mark);
  // A library that swaps HTML may remove a module's elements and leave its comments, so the elements are watched too.
  // That does not work with a region at the top, whose elements come and go by themselves.
  const hasRegion = nodes.some((node) => node.nodeValue?.startsWith(MARK_PREFIX + PART));
  const elements = hasRegion ? [] : nodes.filter((node) => node instanceof Element);
  const endIfRemoved = (): void => {
    const hasMarks = isAlive(mark.start);
    if (hasMarks && (!elements[0] || elements.some(isAlive))) return;
    removalChecks.delete(endIfRemoved);
    instances.delete(mark.start);
    dispose(owned);
    if (hasMarks) erase(mark);
  };
  removalChecks.add(endIfRemoved);
  within(owned, () => start({ ...surroundings, home: mark.start }));
}

function isAlive(node: Node | undefined): boolean {
  return !!node && (node.isConnected || isAlive((node.getRootNode() as DetachedContent).home));
}

function erase({ start, end, marks }: Marker): void {
  start.remove();
  end.remove();
  marks.forEach(erase);
}

/**
 * The innermost instance that holds an element: its `$`, and what its setup exposed.
 *
 * @example
 * instance(document.querySelector('.counter')).$.count = 0;
 */
export function instance(element: Node): Instance['face'] | undefined {
  for (let node: Node | null = element; node; node = node.previousSibling ?? node.parentNode) {
    const found = instances.get(node);
    if (found && element.compareDocumentPosition(found.mark.end) & FOLLOWING) return found.face;
  }
  return undefined;
}
