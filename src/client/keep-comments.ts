type Parse = (html: string, options?: object) => Document;

/** Chromium drops every comment, and so our markers, when `parseHTMLUnsafe` gets no options. htmx calls it so. */
export function keepComments(): void {
  const owner = Document as { parseHTMLUnsafe?: Parse };
  const parse = owner.parseHTMLUnsafe;
  if (parse?.length) owner.parseHTMLUnsafe = (html = '', options = {}) => parse(html, options);
}
