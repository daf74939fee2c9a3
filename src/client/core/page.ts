import { SCOPE_ATTRIBUTE_PREFIX } from '../../html/markers.ts';
import { MARK_PREFIX, OPEN, PAGE_KEY, STATE_ATTRIBUTE } from '../../html/state-format.ts';
import { SHOW_COMMENT, SHOW_ELEMENT } from '../constants.ts';
import { keepComments } from '../keep-comments.ts';
import { registry } from '../registry.ts';
import { whenParsed } from '../when-parsed.ts';
import { activate, definitions, removalChecks } from './instances.ts';
import { nodesIn, scan } from './marks.ts';
import { observable } from './observable.ts';
import { revive } from './revive.ts';
import { attempt, flush } from './signals.ts';
import type { Data, Marker, ModuleFunction, ParsedState } from './types.ts';

// Watches the document, so that HTML starts and ends by itself, whoever inserts or removes it. Each render ends with
// one state element, and its outermost instances carry the same key in their markers:
//
//   <!--vg[1 k3x-->…<!--vg]--><script type="application/json" data-vg-state="k3x">…</script>
//
// After each change to the document, `update` ends the instances that have gone, and starts those of new state
// elements.
//
// A morphing library changes nodes in place, maybe back to the very HTML that the server first sent. So that this can
// always be told, what has started is stamped to differ from the server's HTML: a state element gets an empty text node,
// and an instance's first marker gets a dot. A morph takes the stamps off, and the HTML then counts as new.

/** `$store`: one observable object for the whole page. */
export const store: Data = observable({});

/** The stamps of the state elements on the page. */
let stamps = new Set<Node | null>();
const observer = new MutationObserver(update);

/** Adds modules by signature, and starts their instances once the page is parsed. */
export function define(modules: Record<string, ModuleFunction>): void {
  Object.assign(definitions, { ...modules, ...definitions });
  keepComments();
  whenParsed(watch);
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
  const keys = new Set<string>();
  const fresh = new Map<Node, string>();
  const before = stamps;
  stamps = new Set();
  for (const script of document.scripts) {
    const key = script.getAttribute(STATE_ATTRIBUTE);
    if (!key || registry.isOver) continue;
    if (!before.has(script.lastChild)) {
      fresh.set(script, key);
      script.append('');
    }
    keys.add(key);
    stamps.add(script.lastChild);
  }
  const found = fresh.size ? findInstances(fresh, keys) : [];

  // A morph gives the nodes of running instances to new ones, so ending comes first.
  const claimed = found.flatMap(([, marks]) => marks.flatMap((mark) => [mark.start, ...nodesIn(mark)]));
  for (const endIfRemoved of removalChecks) endIfRemoved(claimed);

  for (const [state, marks] of found) {
    attempt(() => {
      const table: ParsedState = { ...JSON.parse(state.text), made: [] };
      // The page may have changed the store since it loaded, so a fragment's copy only adds the keys that it lacks.
      Object.assign(store, revive(table.store, table), { ...store });
      activate(marks, { table, surroundings: {} });
    });
  }
  flush();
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
function findInstances(fresh: ReadonlyMap<Node, string>, keys: Set<string>): [HTMLScriptElement, Marker[]][] {
  restoreMarkers(keys);
  const found: [HTMLScriptElement, Marker[]][] = [];
  const waiting = new Map<string, Comment[]>();
  const walker = document.createTreeWalker(document, SHOW_ELEMENT | SHOW_COMMENT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const stateKey = fresh.get(node);
    const key = stateKey || (node.nodeValue?.startsWith(MARK_PREFIX + OPEN) && node.nodeValue.split(/[ .]/)[1]);
    if (!key) continue;
    const starts = waiting.get(key) ?? [];
    waiting.set(key, stateKey ? [] : starts);
    if (stateKey) {
      if (!starts[0]) console.warn('Vengeance: HTML stays static: its comments were removed');
      found.push([node as HTMLScriptElement, starts.map((start) => scan(document, start))]);
    } else starts.push(node as Comment);
  }
  return found;
}
