import { scanTags } from '../../../html/scan.ts';
import type { TextNode } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import { takesScope, watchesHead, writeHeadEnd } from './element.ts';

/** Text may be literal HTML, whose `</head>` and elements count like those written as Pug. */
export function text({ value }: TextNode, e: Emitter): void {
  let copied = 0;
  const copyTo = (offset: number): void => {
    e.out.text(value.slice(copied, offset));
    copied = offset;
  };

  if (!e.inRawText && (watchesHead(e) || e.scopeAttribute) && value.includes('<')) {
    for (const { name, closing, start } of scanTags(value)) {
      if (closing && name === 'head') {
        copyTo(start);
        writeHeadEnd(e);
      }
      const nameEnd = start + `<${name}`.length;
      // A name at the very end may go on in an interpolation.
      if (!closing && name !== '!--' && nameEnd < value.length && takesScope(name, e)) {
        copyTo(nameEnd);
        e.out.text(` ${e.scopeAttribute}=""`);
      }
    }
  }
  copyTo(value.length);
}
