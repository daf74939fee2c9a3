import type { Doctype } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import { dialectOf, doctypeMarkup } from '../mode.ts';

export function doctype({ value }: Doctype, e: Emitter): void {
  e.doctype = value || e.doctype || 'html';
  e.dialect = dialectOf(e.doctype);
  writeDoctype(e);
}

export function writeDoctype(e: Emitter): void {
  if (e.doctype) e.out.text(doctypeMarkup(e.doctype));
  e.atStart = false;
}
