/** The comment that follows a module with scripts: it tells the browser that the module is on the page. */
export const SCRIPT_MARKER_PREFIX = 'vg:';

/** Starts the attribute that a module with scoped styles puts on its elements. */
export const SCOPE_ATTRIBUTE_PREFIX = 'data-vg-';

export function scriptMarker(moduleId: string): string {
  return `<!--${SCRIPT_MARKER_PREFIX}${moduleId}-->`;
}

export function isMarkerAttribute(name: string): boolean {
  return name.toLowerCase().startsWith(SCOPE_ATTRIBUTE_PREFIX);
}
