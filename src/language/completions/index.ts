import type { Interfaces } from '../interfaces.ts';
import type { SourceDocument } from '../read/document.ts';
import { offsetIn } from '../read/ranges.ts';
import type { Caret, Completions } from '../types.ts';
import { completeScript } from './code.ts';
import { completeData } from './data.ts';
import { completePug } from './pug.ts';

/** Undefined in prose, in styles, and wherever else there is nothing to offer. */
export function completionsAt(document: SourceDocument, caret: Caret, interfaces: Interfaces): Completions | undefined {
  for (const part of document.parts) {
    const offset = offsetIn(part.code, caret);
    if (offset === undefined) continue;
    const module = part.section === 'Examples' ? undefined : interfaces.ownerOf(document);
    const site = { interfaces, caret, module, view: document.kind === 'pug' && !module ? document : undefined };
    if (part.section === 'Template' || part.section === 'Examples')
      return completePug(part.code, part.kind, offset, site);
    if (part.section === 'Scripts') return completeScript(part.code, offset, site);
    if (part.section === 'Attributes' || part.section === 'Model')
      return completeData(part.code, offset, interfaces.index);
  }
  return undefined;
}
