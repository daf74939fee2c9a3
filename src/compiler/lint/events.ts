import { full } from 'acorn-walk';
import type { Warning } from '../../diagnostics/warning.ts';
import { ON } from '../../html/names.ts';
import { staticKey } from '../javascript.ts';
import type { Template } from '../template.ts';
import type { Call, Element } from '../tree.ts';
import { allNodes } from '../walk.ts';
import type { UserProgram } from './programs.ts';
import { slipsFrom } from './slips.ts';

// Any name can be a custom event, sent by code that we never see. So an event gets a warning only where it is one slip
// from a known one, and does not read as a name of its own.

/** The events of elements and of `window`, and those of frames. */
export const REAL_EVENTS: ReadonlySet<string> = new Set(
  `abort afterprint animationcancel animationend animationiteration animationstart auxclick beforeinput beforematch
  beforeprint beforetoggle beforeunload blur cancel canplay canplaythrough change click close command compositionend
  compositionstart compositionupdate contextlost contextmenu contextrestored copy cuechange cut dblclick drag dragend
  dragenter dragleave dragover dragstart drop durationchange emptied ended error focus focusin focusout formdata
  fullscreenchange fullscreenerror gotpointercapture hashchange input invalid keydown keypress keyup languagechange load
  loadeddata loadedmetadata loadend loadstart lostpointercapture message messageerror mousedown mouseenter mouseleave
  mousemove mouseout mouseover mouseup mousewheel offline online orientationchange pagehide pagereveal pageshow pageswap
  paste pause play playing pointercancel pointerdown pointerenter pointerleave pointermove pointerout pointerover
  pointerrawupdate pointerup popstate progress ratechange rejectionhandled reset resize scroll scrollend scrollsnapchange
  search securitypolicyviolation seeked seeking select selectionchange selectstart slotchange stalled storage submit suspend
  timeupdate toggle touchcancel touchend touchmove touchstart transitioncancel transitionend transitionrun transitionstart
  unhandledrejection unload visibilitychange volumechange waiting wheel DOMContentLoaded frame:load frame:error`.split(
    /\s+/,
  ),
);

/** Words that are one slip from a real event, and are likelier to be meant. */
const OTHER_WORDS: ReadonlySet<string> = new Set(
  `about block cause chance changer charge chose clock clone comment crop flick inline laid lead lick massage out pay paying
  plan ploy preset prop put rest resent seeded seeker summit taste upload`.split(/\s+/),
);

/** The names that a program sends as events, with `$emit` or as a new `Event`. */
export function eventsSentBy({ root }: UserProgram): string[] {
  const names: string[] = [];
  full(root, (node) => {
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return;
    const [type] = node.arguments;
    if (type && /^\$emit$|Event$/.test(Object(node.callee).name ?? ''))
      full(type, (part) => names.push(staticKey(part, true) ?? ''));
  });
  return names.filter(Boolean);
}

/** Warns of each `on:` that is one slip from a real event, or from one that `sentNear` gives for its tag. */
export function misspeltEvents(
  { body }: Template,
  sentNear: (tag: Element | Call) => { own: string[]; any: string[] },
): Warning[] {
  const tags = allNodes(body).filter((node) => node.kind === 'element' || node.kind === 'call');
  return tags.flatMap((tag) =>
    tag.directives.flatMap(({ name, at }) => {
      const [type = '', ...modifiers] = name.startsWith(ON) ? name.slice(ON.length).split('.') : [];
      if (type === '' || REAL_EVENTS.has(type)) return [];
      const sent = sentNear(tag);
      if (sent.any.includes(type)) return [];
      const isOwnEvent = !modifiers.includes('window') && !modifiers.includes('outside');
      const meant = slipsFrom(type, isOwnEvent ? sent.own : [])[0] ?? realEventFor(type);
      if (!meant) return [];
      const written = at.file.text.split('\n')[at.line - 1]?.indexOf(name, at.column - 1) ?? -1;
      return {
        message: `\`${type}\` is no event of the browser, and ${tag.kind === 'call' ? 'the module does not emit it' : 'nothing here emits it'}.`,
        fix: `Did you mean \`${ON}${meant}\`?`,
        at: { ...at, column: (written < 0 ? at.column : written + 1) + ON.length },
        length: type.length,
        replacement: meant,
      };
    }),
  );
}

/** `changed`, `drag-end` and `sl:input` are how people name events of their own. */
function realEventFor(type: string): string | undefined {
  const unprefixed = type.replace(/^on/, '').toLowerCase();
  if (REAL_EVENTS.has(unprefixed)) return unprefixed;
  if (OTHER_WORDS.has(type) || /[-_\d]/.test(type)) return undefined;
  return slipsFrom(type, REAL_EVENTS).find(
    (real) => type !== `${real}d` && type !== `${real}s` && type.includes(':') === real.includes(':'),
  );
}
