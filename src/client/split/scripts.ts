// A script chunk runs none of its code. It only registers its parts, each a function, so chunks may come in any order
// and may overlap. A part runs once, when it is first required. Once all that the page wants is there, those parts run
// by rank. Each hands over its modules, and these start together, as they would from a bundle.

import type { RankedPart } from '../../html/chunk-format.ts';
import { STATE_ATTRIBUTE } from '../../html/state-format.ts';
import type { ModuleFunction } from '../core/types.ts';
import { registry } from '../registry.ts';
import type { ScriptsToRun } from '../run-scripts.ts';
import { notLoaded, own, report, settled, tagFor } from './page.ts';

type Definitions = Record<string, ModuleFunction>;
type Factory = (page: typeof forParts, load: typeof importPart, module: Exported, require: typeof requirePart) => void;

/** `imports` are the ids of the parts that it requires. */
export type Registration = readonly [id: string, imports: readonly string[], factory: Factory];

interface Exported {
  exports: unknown;
}

const registered = new Map<string, Registration>();
const evaluated = new Map<string, Exported>();
const fetching = new Map<string, Promise<void>>();
/** The rank of each part that the page has asked for, and that has not run yet. */
const wanted = new Map<string, number>();
/** The state elements that binding must not see yet, with their keys. */
const held = new Map<Element, string>();
let fallback: Promise<unknown> | undefined;
/** How many things other than parts the start waits for. */
let waits = 0;

/** A template may link the whole script, and it also stands in for a part that has failed. */
export const hasWholeBundle = (): unknown => document.querySelector('script[src*="vengeance.js"]');

/** What a part's generated code calls `v$page`. */
const forParts = {
  base: new URL('..', own.src).href,
  /** Each part of the runtime adds its functions here when it runs. */
  runtime: {} as { define?(modules: Definitions): void; runScripts?(modules: ScriptsToRun[]): void },
  definitions: [] as Definitions[],
  scripts: [] as ScriptsToRun[],
};

export function register(part: Registration): void {
  registered.set(part[0], part);
  startIfReady();
}

export function has([, id]: RankedPart): boolean {
  return registered.has(id);
}

export function want(parts: readonly RankedPart[]): void {
  for (const [rank, id] of parts) if (!evaluated.has(id)) wanted.set(id, rank);
}

function requirePart(id: string): unknown {
  let module = evaluated.get(id);
  if (!module) {
    // This throws if the part has failed to load, which stops only those that import it.
    const factory = (registered.get(id) as Registration)[2];
    module = { exports: {} };
    evaluated.set(id, module);
    factory(forParts, importPart, module, requirePart);
  }
  return module.exports;
}

/** A part that failed is fetched again when it is next asked for. */
async function fetchPart(id: string): Promise<void> {
  if (!registered.has(id) && !fetching.has(id)) {
    const script = tagFor('script', `${id}.js`);
    const done = settled(script).then(() => {
      fetching.delete(id);
      if (!registered.has(id)) throw notLoaded(script.src);
    });
    fetching.set(id, done);
    document.head.append(script);
  }
  return fetching.get(id);
}

function fetchWithImports(id: string): Promise<unknown> {
  return fetchPart(id).then(() => Promise.all((registered.get(id) as Registration)[1].map(fetchWithImports)));
}

/** Stands for `import()`. */
function importPart(id: string): Promise<unknown> {
  return fetchWithImports(id).then(() => requirePart(id));
}

/**
 * Fetches each of these by itself. During a rolling deploy, a process of the other release may not have it. Then its
 * whole script is the next best, and if that fails too, the other parts start without this one.
 */
export function fetchWanted(parts: readonly RankedPart[]): void {
  want(parts);
  for (const [, id] of parts) {
    fetchPart(id).catch(async (error) => {
      report(error);
      if (!hasWholeBundle()) fallback = settled(document.head.appendChild(tagFor('script', '../vengeance.js')));
      await fallback;
      wanted.delete(id);
      startIfReady();
    });
  }
}

/** Binding starts what a state element describes as soon as it sees one, and only with the code that is there by then. */
export function holdStates(): void {
  for (const script of wanted.size > 0 ? document.scripts : []) {
    const key = script.getAttribute(STATE_ATTRIBUTE);
    // Binding ends one that it has started with an empty text node.
    if (!key || script.lastChild?.nodeValue === '') continue;
    held.set(script, key);
    script.removeAttribute(STATE_ATTRIBUTE);
  }
}

export async function startAfter(end: unknown): Promise<void> {
  waits++;
  await end;
  waits--;
  startIfReady();
}

export function startIfReady(): void {
  // Until the body begins, the parser may still come upon further chunks.
  if (!document.body || waits || registry.isOver || [...wanted.keys()].some((id) => !registered.has(id))) return;
  const parts = [...wanted].sort((a, b) => a[1] - b[1]);
  wanted.clear();
  for (const [id] of parts) {
    try {
      requirePart(id);
    } catch (error) {
      report(error);
    }
  }
  for (const [script, key] of held) {
    script.setAttribute(STATE_ATTRIBUTE, key);
    // Binding looks again when nodes are added.
    script.prepend('');
  }
  held.clear();
  const { runtime, definitions, scripts } = forParts;
  if (definitions[0]) runtime.define?.(Object.assign({}, ...definitions.splice(0)));
  if (scripts[0]) runtime.runScripts?.(scripts.splice(0));
}
