import { SCOPE_ATTRIBUTE_PREFIX } from '../../html/markers.ts';
import { MARK_PREFIX, OPEN, PAGE_KEY, STATE_ATTRIBUTE, STATE_TYPE } from '../../html/state-format.ts';
import { SHOW_COMMENT, SHOW_ELEMENT } from '../constants.ts';
import { keepComments } from '../keep-comments.ts';
import { activate, definitions, instances, sweepers } from './instances.ts';
import { scan } from './marks.ts';
import { observable } from './observable.ts';
import { revive } from './revive.ts';
import { attempt, flush } from './signals.ts';
import type { Data, Definition, Table } from './types.ts';

/** `$store`: one observable object for the whole page. */
export const store: Data = observable({});

/** The state elements on the page, each with its key. */
let keys = new Map<Node, string>();
const observer = new MutationObserver(update);

/** Adds modules by signature, and starts their instances once the page is parsed. */
export function define(modules: Record<string, Definition>): void {
  Object.assign(definitions, { ...modules, ...definitions });
  keepComments();
  if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', watch);
  else watch();
}

function watch(): void {
  observer.observe(document, { childList: true, subtree: true });
  update();
}

/** For a large change, as the browser notes each removed node for an observer. `update` needs none of those notes. */
export function pauseWatching(): void {
  observer.disconnect();
  queueMicrotask(watch);
}

/** Ends the instances that have left the page, and starts those of new state elements. */
function update(): void {
  for (const sweep of sweepers) sweep();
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

/** A fragment that brings its own script has elements for markers. */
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
      const table: Table = { ...JSON.parse(state.text), made: [] };
      // What the page has made of the store counts for more than a fragment's copy.
      Object.assign(store, revive(table.store, table), { ...store });
      activate(
        starts.map((start) => scan(document, start)),
        { table, surroundings: {} },
      );
    });
  }
  flush();
}
