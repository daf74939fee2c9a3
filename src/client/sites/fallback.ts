import { SCRIPT_MARKER_PREFIX } from '../../html/markers.ts';
import { MARK_PREFIX } from '../../html/state-format.ts';
import { onCleanup } from '../core/index.ts';
import { nodesIn } from '../core/marks.ts';
import type { Marker, SiteScope } from '../core/types.ts';
import { read, type Signal, write } from './values.ts';

/** Starts slot content that may come to nothing, and gives a function that says whether it has: then a fallback shows. */
export function watchEmptiness(mark: Marker, scope: SiteScope, start: (scope: SiteScope) => void): () => unknown {
  const isEmpty: Signal = { value: undefined };
  const check = (): void => {
    const content = nodesIn(mark).find((node) => {
      if (node instanceof Text) observer.observe(node, { characterData: true });
      return node instanceof Comment
        ? !node.data.startsWith(MARK_PREFIX) || node.data.startsWith(SCRIPT_MARKER_PREFIX)
        : node.nodeValue !== '';
    });
    write(isEmpty, !content);
  };
  const observer = new MutationObserver(check);
  onCleanup(() => observer.disconnect());

  const { surroundings } = scope;
  const changed = (): void => {
    check();
    surroundings.changed?.();
  };
  start({ ...scope, surroundings: { ...surroundings, changed } });
  check();
  return () => read(isEmpty);
}
