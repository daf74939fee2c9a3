import voidElements from 'void-elements';
import { VengeanceError } from '../../../diagnostics/error.ts';
import { isRawText } from '../../../html/scan.ts';
import type { Element, Node } from '../../tree.ts';
import { writeAttributes } from '../attributes.ts';
import type { Emitter } from '../emitter.ts';
import { pugAttributeObject, writtenAndSpreads } from '../spreads.ts';
import { writeDoctype } from './doctype.ts';
import { frame } from './frame.ts';

const SPACE_SENSITIVE = new Set(['pre', 'textarea']);
const NEVER_STYLED = new Set(['base', 'head', 'link', 'meta', 'script', 'style', 'title']);

export function element(node: Element, e: Emitter, writeBody = (): void => e.body(node.body)): void {
  if (node.frame) {
    frame(node, e, (plain, writeContent) => element(plain, e, writeContent));
    return;
  }
  const name = typeof node.name === 'string' ? node.name : '';
  const writeName = (): void => {
    if (typeof node.name === 'string') e.out.text(node.name);
    else e.out.value(e.expression(node.name));
  };
  const keepsSpace = SPACE_SENSITIVE.has(name);
  if (keepsSpace) e.keepsSpace = true;
  if (e.atStart && name === 'html') writeDoctype(e);
  e.atStart = false;

  if (!node.inline) e.indent(e.depth, '\n');
  e.out.text('<');
  writeName();
  writeAllAttributes(node, e);
  if (e.marker && !e.inRawText) e.out.text(e.marker.attribute(node));
  if (takesScope(name, e)) e.out.text(e.terse ? ` ${e.scopeAttribute}` : ` ${e.scopeAttribute}=""`);

  if (node.selfClosing || (e.dialect !== 'xml' && voidElements[name])) {
    refuseContent(node, name);
    e.out.text(e.terse && !node.selfClosing ? '>' : '/>');
  } else {
    e.out.text('>');
    const { inRawText, isSetApart } = e;
    e.inRawText ||= isRawText(name);
    e.isSetApart ||= /^(?:noscript|template)$/i.test(name);
    e.depth++;
    if (e.marker) e.marker.content(name, writeBody);
    else writeBody();
    e.depth--;
    e.inRawText = inRawText;
    e.isSetApart = isSetApart;

    if (!node.inline && !keepsSpace && !node.body.every(staysOnLine)) e.indent(e.depth, '\n');
    if (name.toLowerCase() === 'head' && !inRawText) writeHeadEnd(e);
    e.out.text('</');
    writeName();
    e.out.text('>');
  }
  if (keepsSpace) e.keepsSpace = false;
}

function writeAllAttributes(node: Element, e: Emitter): void {
  const takesLeftovers = e.mode.fallthrough && e.isRoot(node);
  if (node.spreads.length === 0 && !takesLeftovers) {
    writeAttributes(node.attributes, e);
  } else if (e.isModule) {
    const leftovers = takesLeftovers ? ', v$leftovers' : '';
    e.out.value(`${e.helper('printAttributes')}(${writtenAndSpreads(node, e)}, ${e.terse}${leftovers})`);
  } else {
    e.out.value(`${e.helper('pug')}.attrs(${pugAttributeObject(node, e)}, ${e.terse})`);
  }
}

function staysOnLine(node: Node): boolean {
  if (node.kind === 'group') return node.blockName === undefined && node.body.every(staysOnLine);
  return node.kind === 'text' ? !node.value.includes('\n') : 'inline' in node && node.inline;
}

function refuseContent({ body, at }: Element, name: string): void {
  if (body.every((node) => node.kind === 'text' && node.value.trim() === '')) return;
  throw new VengeanceError('SELF_CLOSING_CONTENT', {
    message: `<${name}/> is a self-closing element, but has content.`,
    fix: 'Move the content beside it, or into an attribute.',
    at,
  });
}

export function takesScope(name: string, e: Emitter): boolean {
  return e.scopeAttribute !== undefined && !NEVER_STYLED.has(name.toLowerCase());
}

/** A view that uses no module, frame or `m.head` has nothing to add to its head. */
export function watchesHead({ isModule, mode, template: { analysis } }: Emitter): boolean {
  const tags = analysis.calls.length + analysis.awaits.length + analysis.frames.ids.length;
  return isModule || !!mode.marksHead || tags > 0 || analysis.addsToHead;
}

export function writeHeadEnd(e: Emitter): void {
  if (watchesHead(e)) e.out.value('v$state.fragment.closeHead()');
}
