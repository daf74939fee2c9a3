import type { ComputedStyles } from '../../../protocol/preview.ts';
import { state } from '../state.ts';
import { readStyles } from './reports.ts';
import type { Stage } from './stage.ts';

export const previewListeners = new Set<() => void>();
/** The stage that is on the screen, if one is. */
export const stages = new Set<Stage>();

/** The computed styles of the selected node's first element. They come from the page, so they are only for showing. */
export async function computedStyles(properties: readonly string[]): Promise<ComputedStyles> {
  const [stage] = stages;
  const spot = stage?.scene?.shapesOf(state.selected)[0]?.id ?? 0;
  const { values, variables } = Object(await stage?.frame?.ask('styles', { spot, properties: [...properties] }));
  return { values: readStyles(values, [...properties]), variables: readStyles(variables) };
}

/** Calls `listener` each time that a new preview is shown, until the function that it gives is called. */
export function onPreviewShown(listener: () => void): () => void {
  previewListeners.add(listener);
  return () => previewListeners.delete(listener);
}
