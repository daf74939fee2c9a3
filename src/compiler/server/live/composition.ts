import { presenceKey, slotKey } from '../../../html/names.ts';
import { CLOSE, marker } from '../../../html/state-format.ts';
import type { CallSite, LiveSite, OutletSite } from '../../live/site.ts';
import type { Call, Slot } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import { callCode, fillEntries } from '../visitors/call.ts';
import { slot } from '../visitors/slot.ts';
import { blankedAttributes, siteArguments, unlessBlank, WRITER, writeMarker } from './writing.ts';

export function liveCall(node: Call, site: LiveSite<CallSite>, e: Emitter): void {
  // Content under a live `if` is always passed, as its prototype is needed. A flag beside it says whether it shows.
  const fills = node.fills.map((fill) => (site.liveFills.has(fill) ? { ...fill, when: undefined } : fill));
  const presences = [...site.liveFills].map(({ slot, when, at }) => {
    const isFilled = unlessBlank({ code: `!!(${when?.code})`, at });
    return `${JSON.stringify(presenceKey(slot))}: ${e.expression(isFilled)}`;
  });
  const slots = `{${[...fillEntries({ ...node, fills }, e), ...presences].join(',\n')}}`;
  const written = { ...node, attributes: blankedAttributes(node.attributes, e) };

  e.indented(() => {
    const start = siteArguments(site, e);
    if (!site.recursion) {
      writeMarker(`${WRITER}.open(${start})`, e);
      if (site.connects) e.out.code(`${WRITER}.connect(${site.number}); try {`);
      e.out.value(callCode(written, fills.length > 0 ? slots : undefined, e));
      if (site.connects) e.out.code(`} finally { ${WRITER}.disconnect(); }`);
    } else {
      const render = `(v$given) => ${callCode(written, 'v$given', e)}`;
      e.out.value(`${WRITER}.recursiveCall(${start}, ${JSON.stringify(site.recursion)}, ${slots}, ${render})`);
    }
    e.out.text(marker(CLOSE));
  });
}

export function liveOutlet(node: Slot, site: LiveSite<OutletSite>, e: Emitter): void {
  if (site.isEmpty) e.out.code(`var ${site.isEmpty};`);
  slot({ ...node, attributes: blankedAttributes(node.attributes, e) }, e, (content) => {
    const marked = outletCode(node, site, content, e);
    if (!site.isEmpty) return marked;
    return `(v$value = ${marked}, ${site.isEmpty} = ${WRITER}.isEmpty(v$value), v$value)`;
  });
}

function outletCode(node: Slot, site: LiveSite<OutletSite>, given: string, e: Emitter): string {
  // The browser watches this marker to know when the fallback shows, so it is written even without content.
  const content = site.isEmpty ? `${given} ?? ""` : given;
  if (site.late === undefined)
    return `${WRITER}.outlet(${siteArguments(site, e)}, () => ${content}, ${!!site.isEmpty})`;
  const isFilled = site.isEmpty ? 'true' : `v$slots?.[${JSON.stringify(slotKey(`${node.name}`))}] !== void 0`;
  return `${WRITER}.lateOutlet(${siteArguments(site, e)}, ${isFilled}, () => ${content})`;
}
