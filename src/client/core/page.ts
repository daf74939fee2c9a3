import { SCOPE_ATTRIBUTE_PREFIX } from '../../html/markers.ts';
import { MARK_PREFIX, OPEN, PAGE_KEY, STATE_ATTRIBUTE, STATE_TYPE } from '../../html/state-format.ts';
import { SHOW_COMMENT, SHOW_ELEMENT } from '../constants.ts';
import { keepComments } from '../keep-comments.ts';
import { activate, definitions, instances, removalChecks } from './instances.ts';
import { scan } from './marks.ts';
import { observable } from './observable.ts';
import { revive } from './revive.ts';
import { attempt, flush } from './signals.ts';
import type { Data, ModuleFunction, ParsedState } from './types.ts';

// Watches the document, so that HTML starts and ends by itself, whoever inserts or removes it. Each render ends with
// one state element, and its outermost instances carry the same key in their markers:
//
//   <!--vg[1 k3x-->…<!--vg]--><script type="application/json" data-vg-state="k3x">…</script>
//
// After each change to the document, `update` ends the instances that have gone, and starts those of new state
// elements.

/** `$store`: one observable object for the whole page. */
export const store: Data = observable({});

/** The state elements on the page, each with its key. */
let keys = new Map<Node, string>();
const observer = new MutationObserver(update);

/** Adds modules by signature, and starts their instances once the page is parsed. */
export function define(modules: Record<string, ModuleFunction>): void {
  Object.assign(definitions, { ...modules, ...definitions });
  keepComments();
  if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', watch);
  else watch();
}

function watch(): void {
  observer.observe(document, { childList: true, subtree: true });
  update();
}

/**
 * Stops watching until the next microtask. While an observer listens, the browser keeps a record of each removed node,
 * which makes a large removal slow, and `update` reads none of those records.
 */
export function pauseWatching(): void {
  observer.disconnect();
  queueMicrotask(watch);
}

/** Ends the instances that have left the page, and starts those of new state elements. */
function update(): void {
  for (const endIfRemoved of removalChecks) endIfRemoved();
  const before = keys;
  keys = new Map();
  for (const script of document.scripts) {
    const key = script.type === STATE_TYPE && script.getAttribute(STATE_ATTRIBUTE);
    if (key) keys.set(script, key);
  }
  if ([...keys.keys()].every((state) => before.has(state))) return;
  restoreMarkers(new Set(keys.values()));
  startAll(before);
}

/** A fragment that brings its own script has `template` elements in place of markers. This turns them into comments. */
function restoreMarkers(present: Set<string>): void {
  const hasHead = present.delete(PAGE_KEY);
  for (const element of document.querySelectorAll('template')) {
    const [attribute] = element.attributes;
    const isMarker = attribute && present.has(attribute.name.replace(SCOPE_ATTRIBUTE_PREFIX, ''));
    if (isMarker) element.replaceWith(new Comment(attribute.value));
  }
  // In a page that writes no `head`, the parser leaves the first markers ahead of the body.
  if (hasHead) return;
  const ahead = [document, document.documentElement, document.head].flatMap((parent) => [...parent.childNodes]);
  document.body.prepend(...ahead.filter((node) => node.nodeValue?.startsWith(MARK_PREFIX)));
}

/** An instance belongs to the next state element with its key, so one fragment can be inserted many times. */
function startAll(started: ReadonlyMap<Node, string>): void {
  const found: [HTMLScriptElement, Comment[]][] = [];
  const waiting = new Map<string, Comment[]>();
  const walker = document.createTreeWalker(document, SHOW_ELEMENT | SHOW_COMMENT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const stateKey = !started.has(node) && keys.get(node);
    const text = node.nodeValue;
    const key = stateKey || (text?.startsWith(MARK_PREFIX + OPEN) && !instances.has(node) && text.split(' ')[1]);
    if (!key) continue;
    const starts = waiting.get(key) ?? [];
    waiting.set(key, stateKey ? [] : starts);
    if (stateKey) found.push([node as HTMLScriptElement, starts]);
    else starts.push(node as Comment);
  }

  for (const [state, starts] of found) {
    attempt(() => {
      const table: ParsedState = { ...JSON.parse(state.text), made: [] };
      // The page may have changed the store since it loaded, so a fragment's copy only adds the keys that it lacks.
      Object.assign(store, revive(table.store, table), { ...store });
      activate(
        starts.map((start) => scan(document, start)),
        { table, surroundings: {} },
      );
    });
  }
  flush();
}
