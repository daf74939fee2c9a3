import { escapeValue } from '../../html/escape.ts';
import { SCOPE_ATTRIBUTE_PREFIX, SCRIPT_MARKER_PREFIX } from '../../html/markers.ts';
import { CLOSE, MARK_PREFIX, OPEN, PART, POINT, STATE_ATTRIBUTE, STATE_TYPE } from '../../html/state-format.ts';

const LIVE_MARKER = new RegExp(`<!--(${MARK_PREFIX}[\\${OPEN}\\${CLOSE}${POINT}${PART}][\\w ]*)-->`, 'g');
const SCRIPT_MARKER = new RegExp(`<!--(${SCRIPT_MARKER_PREFIX}[\\w.~-]+)-->`, 'g');

export function stateElement(json: string, key: string, cspNonce: unknown): string {
  const nonce = cspNonce ? ` nonce="${escapeValue(cspNonce)}"` : '';
  return `<script type="${STATE_TYPE}" ${STATE_ATTRIBUTE}="${key}"${nonce}>${json}</script>`;
}

export function withoutLiveMarkers(html: string): string {
  return html.replace(LIVE_MARKER, '');
}

// Chromium's `Document.parseHTMLUnsafe`, which htmx uses, drops comments. Our script mends that on a page that has it.
// A fragment that brings the script is parsed before then, and so must get its markers through by other means.

/** Markers as empty elements, which the browser turns back into comments before anything is painted. */
export function withElementMarkers(html: string, key: string): string {
  return html.replace(LIVE_MARKER, `<template ${SCOPE_ATTRIBUTE_PREFIX}${key}="$1"></template>`);
}

/** Code that says again which modules with scripts a fragment holds. */
export function scriptMarkersCode(html: string): string {
  const markers = new Set(
    Array.from(html.matchAll(SCRIPT_MARKER), ([, text]) => `new Comment(${JSON.stringify(text)})`),
  );
  return markers.size > 0 ? `document.currentScript?.before(${[...markers]});` : '';
}
