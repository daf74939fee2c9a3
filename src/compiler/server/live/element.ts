import { BIND } from '../../../html/names.ts';
import { CLOSE, marker, PART } from '../../../html/state-format.ts';
import type { ControlBinding, ElementSite, LiveSite, PrintSite } from '../../live/site.ts';
import type { Code, Element, Print } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import { element } from '../visitors/element.ts';
import { print } from '../visitors/print.ts';
import { blanked, blankedAttributes, siteArguments, unlessBlank, WRITER, writeMarker } from './writing.ts';

/** The marker follows its element. Ahead of a `tr`, a `tbody` that the parser adds could come between the two. */
export function liveElement(node: Element, site: LiveSite<ElementSite>, e: Emitter): void {
  const ownsBody = site.content || site.rawText;
  const written: Element = {
    ...node,
    attributes: blankedAttributes(node.attributes, e),
    spreads: node.spreads.map((spread) => blanked(spread, e)),
    body: node.body.map((child) =>
      ownsBody && child.kind === 'print' ? { ...child, value: blanked(child.value, e) } : child,
    ),
  };
  if (site.binding) boundElement(written, site.binding, e);
  else element(written, e);
  writeMarker(`${WRITER}.point(${siteArguments(site, e)})`, e);
}

function boundElement(node: Element, { kind, directive }: ControlBinding, e: Emitter): void {
  const { code, at } = directive.value;
  const computed = (text: string): Code => unlessBlank({ code: text, at });

  if (kind === 'select') {
    element(node, e, () => {
      const held = e.freshName('held');
      e.out.divert(held);
      e.body(node.body);
      const marked = `${e.helper('selectOptions')}(${e.out.current}, ${e.expression(directive.value)}, v$state.response)`;
      e.out.resume(held, `(${WRITER}.isBlank ? ${e.out.current} : ${marked})`);
    });
  } else if (`${node.name}`.toLowerCase() === 'textarea') {
    const value = computed(`${e.helper('textareaContent')}(${code})`);
    element({ ...node, body: [{ kind: 'print', value, escaped: false, inline: true }] }, e);
  } else {
    const choice = node.attributes.find(({ name }) => name === 'value')?.value.code;
    const state = { value: code, checked: `!!(${code})`, group: `${e.helper('isChosen')}(${code}, ${choice})` }[kind];
    const attribute = { name: kind === 'value' ? 'value' : 'checked', value: computed(state), escaped: true, at };
    // A value that the caller binds is in a spread too, which would win with a Date that is not in the input's format.
    const isForwarded = kind === 'value' && !node.directives.some(({ name }) => name.startsWith(BIND));
    if (isForwarded) element({ ...node, spreads: [...node.spreads, computed(`{ value: ${code} }`)] }, e);
    else element({ ...node, attributes: [...node.attributes, attribute] }, e);
  }
}

export function livePrint(node: Print, site: LiveSite<PrintSite>, e: Emitter): void {
  writeMarker(`${WRITER}.open(${siteArguments(site, e)})`, e);
  // The browser replaces raw HTML as it replaces a branch, so it gets a branch's marker.
  if (!site.escaped) e.out.text(marker(PART, 0));
  print({ ...node, value: unlessBlank(node.value) }, e);
  e.out.text(marker(CLOSE));
}
