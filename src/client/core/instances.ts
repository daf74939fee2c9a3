import { type InstanceRecord, MARK_PREFIX, PART } from '../../html/state-format.ts';
import { FOLLOWING, STAMP } from '../constants.ts';
import { nodesIn } from './marks.ts';
import { observable } from './observable.ts';
import { revive } from './revive.ts';
import { attempt, dispose, type Owner, onCleanup, within } from './signals.ts';
import type { AdoptedInstance, Data, Marker, ModuleFunction, SiteRecord, SiteScope } from './types.ts';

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
export const instances = new WeakMap<Node, AdoptedInstance>();

/**
 * One function for each instance outside all regions, which ends the instance if it has left the page or was morphed.
 * `claimed` holds the top nodes of the instances that are about to start.
 */
export const removalChecks = new Set<(claimed: Node[]) => void>();

/**
 * Slot content that is off the page while its branch is closed. Its instances run for as long as `home` is on the page.
 */
export type DetachedContent = DocumentFragment & { home?: Node | undefined };

export function activate(marks: readonly Marker[], start: SiteScope): void {
  let scope = start;
  for (const mark of marks) {
    // An instance that a morph has left alone runs on, and its markers point into the state that it came with.
    if (instances.has(mark.start)) continue;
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

function startInstance(mark: Marker, [module, json, id]: InstanceRecord, caller: SiteScope): void {
  const { table, surroundings } = caller;
  const [name, signature] = table.modules[module] as [string, string];
  const define = definitions[signature];
  const start = (inner: SiteScope['surroundings']): void => {
    onCleanup(() => instances.delete(mark.start));
    const data = revive(json, table) as Data;
    caller.connect?.(data);
    const instance: AdoptedInstance = { mark, id, face: { $: observable(data) } };
    const sites = define && attempt(() => define(instance.face.$, instance));
    if (!define) console.warn(`Vengeance: m.${name} stays static: its version differs, or extraModules lacks it`);
    instances.set(mark.start, instance);
    activate(mark.marks, { table, sites, caller, surroundings: inner });
    instance.ready?.();
  };
  if (surroundings.inRegion) {
    start(surroundings);
    return;
  }

  const owned: Owner = [];
  const home = mark.start;
  const nodes = nodesIn(mark);
  const elements = nodes.filter((node) => node instanceof Element);
  // A library that swaps HTML may remove a module's elements and leave its comments, so the elements are watched too.
  // That does not work with a region at the top, whose elements come and go by themselves.
  const mayBeEmpty = !elements[0] || nodes.some((node) => node.nodeValue?.startsWith(MARK_PREFIX + PART));
  const served = home.data;
  home.data += STAMP;
  const endIfRemoved = (claimed: Node[]): void => {
    // A morph that took the stamp off but brought no state has claimed nothing, and then the instance runs on.
    const hasMarker =
      isAlive(home) &&
      (home.data === served ? !claimed.some((node) => node.contains(home)) : home.data === served + STAMP);
    // A morph of the module's own element keeps that element, and puts new markers around it, within the old ones.
    const hasSuccessor = claimed.includes(elements[0] as Node) && !claimed.includes(home);
    if (hasMarker && !hasSuccessor && (mayBeEmpty || elements.some(isAlive))) return;
    removalChecks.delete(endIfRemoved);
    dispose(owned);
    // The comments that a swap has left behind would gather with each further swap.
    if (hasMarker) for (const node of [home, mark.end, ...nodes]) if (node instanceof Comment) node.remove();
  };
  removalChecks.add(endIfRemoved);
  within(owned, () => start({ ...surroundings, home }));
}

function isAlive(node: Node | undefined): boolean {
  return !!node && (node.isConnected || isAlive((node.getRootNode() as DetachedContent).home));
}

/**
 * The innermost instance that holds an element: its `$`, and what its setup exposed.
 *
 * @example
 * instance(document.querySelector('.counter')).$.count = 0;
 */
export function instance(element: Node): AdoptedInstance['face'] | undefined {
  for (let node: Node | null = element; node; node = node.previousSibling ?? node.parentNode) {
    const found = instances.get(node);
    if (found && element.compareDocumentPosition(found.mark.end) & FOLLOWING) return found.face;
  }
  return undefined;
}
