import { decode } from '../../files/decode.ts';

/** A page is recognised by how it starts, since servers give Markdown any content type. */
export function isHtmlPage(bytes: Buffer): boolean {
  return /^\s*(?:<!--(?:(?!-->).)*-->\s*)*<(?:!doctype\s+html|html|head|body)[\s>]/is.test(
    decode(bytes.subarray(0, 2048)),
  );
}
