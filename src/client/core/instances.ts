import { type InstanceRecord, MARK_PREFIX, PART } from '../../html/state-format.ts';
import { FOLLOWING } from '../constants.ts';
import { nodesIn } from './marks.ts';
import { observable } from './observable.ts';
import { revive } from './revive.ts';
import { attempt, dispose, type Owner, within } from './signals.ts';
import type { Data, Definition, Instance, Mark, Scope, SiteRecord } from './types.ts';

/** By signature. */
export const definitions: Record<string, Definition> = {};

/** By the comment that opens each. */
export const instances = new WeakMap<Node, Instance>();

/** The instances that only the page can remove. Each function ends its instance if that has happened. */
export const sweepers = new Set<() => void>();

/** Holds content that is off the page while its branch is closed. It lives as long as `home` does. */
export type Shelf = DocumentFragment & { home?: Node | undefined };

export function activate(marks: readonly Mark[], start: Scope): void {
  let scope = start;
  for (const mark of marks) {
    attempt(() => {
      const { table, sites = scope.surroundings.sites } = scope;
      const record = table.records[mark.id] as SiteRecord | InstanceRecord;
      const [key, json] = record;
      const site = sites?.[key];
      if (typeof key === 'number') startInstance(mark, record as InstanceRecord, scope);
      else if (site) scope = site(mark, revive(json, table) as unknown[], scope) ?? scope;
      // Slot content may hold instances that owe nothing to the one that failed.
      else if (!(record as SiteRecord)[2]) activate(mark.marks, scope);
    });
  }
}

function startInstance(mark: Mark, [module, json, id]: InstanceRecord, caller: Scope): void {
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
  // A swap takes a module's elements and leaves its comments. Elements of a region come and go by themselves.
  const hasRegion = nodes.some((node) => node.nodeValue?.startsWith(MARK_PREFIX + PART));
  const elements = hasRegion ? [] : nodes.filter((node) => node instanceof Element);
  const sweep = (): void => {
    const hasMarks = isAlive(mark.start);
    if (hasMarks && (!elements[0] || elements.some(isAlive))) return;
    sweepers.delete(sweep);
    instances.delete(mark.start);
    dispose(owned);
    if (hasMarks) erase(mark);
  };
  sweepers.add(sweep);
  within(owned, () => start({ ...surroundings, home: mark.start }));
}

function isAlive(node: Node | undefined): boolean {
  return !!node && (node.isConnected || isAlive((node.getRootNode() as Shelf).home));
}

function erase({ start, end, marks }: Mark): void {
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
