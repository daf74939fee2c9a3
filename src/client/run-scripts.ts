import { SCRIPT_MARKER_PREFIX } from '../html/markers.ts';
import { keepComments } from './keep-comments.ts';
import { registry } from './registry.ts';
import { watchPage } from './watch-page.ts';

export type ScriptsToRun = readonly [id: string, fences: readonly (() => unknown)[]];

/** Runs each module's fences once, when its marker is first on the page. Those found together run in this order. */
export function runScripts(modules: readonly ScriptsToRun[]): void {
  keepComments();
  registry.started ??= new Set();
  const { started } = registry;
  watchPage((roots, stop) => {
    const comments = commentsIn(roots);
    if (comments.size === 0 || registry.isOver) return;
    for (const [id, fences] of modules) {
      if (started.has(id) || !comments.has(SCRIPT_MARKER_PREFIX + id)) continue;
      started.add(id);
      for (const fence of fences) runAlone(fence);
    }
    if (modules.every(([id]) => started.has(id))) stop();
  });
}

function commentsIn(roots: readonly Node[]): Set<string | null> {
  const comments = new Set<string | null>();
  for (const root of roots) {
    // Unlike a tree walker, an iterator also gives the root, which may itself be the marker.
    const iterator = document.createNodeIterator(root, NodeFilter.SHOW_COMMENT);
    for (let node = iterator.nextNode(); node; node = iterator.nextNode()) comments.add(node.nodeValue);
  }
  return comments;
}

/** An error reaches the console and `window.onerror` as if it were uncaught, and stops no other script. */
function runAlone(fence: () => unknown): void {
  try {
    fence();
  } catch (error) {
    (window.reportError ?? console.error)(error);
  }
}
