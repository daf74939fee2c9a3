const SPECIAL = /["&<>]/;

/** Text as HTML. Like Pug, it leaves `'` alone: every attribute that we print is in double quotes. */
export function escapeText(text: string): string {
  return SPECIAL.test(text) ? replaceSpecials(text) : text;
}

function replaceSpecials(text: string): string {
  let html = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 62) continue;
    const entity = code === 38 ? '&amp;' : code === 60 ? '&lt;' : code === 62 ? '&gt;' : code === 34 ? '&quot;' : '';
    if (entity === '') continue;
    html += text.slice(copied, index) + entity;
    copied = index + 1;
  }
  return html + text.slice(copied);
}

/** A value as `+` turns it into text, which asks `valueOf` first. Pug prints this way, and `String()` does not. */
export function toText(value: unknown): string {
  // biome-ignore lint/style/useTemplate: a template literal would ask toString first.
  return '' + value;
}

/** What `= value` prints. */
export function escapeValue(value: unknown): string {
  if (typeof value === 'string') return escapeText(value);
  if (typeof value === 'number') return toText(value);
  return value === null || value === undefined ? '' : escapeText(toText(value));
}
