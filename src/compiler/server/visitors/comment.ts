import type { Comment } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

export function comment({ value, body }: Comment, e: Emitter): void {
  e.indent(e.depth, '\n');
  e.out.text(`<!--${value}`);
  if (body) {
    const { inRawText } = e;
    e.inRawText = true;
    e.body(body);
    e.inRawText = inRawText;
    e.indent(e.depth, '\n');
  }
  e.out.text('-->');
}
