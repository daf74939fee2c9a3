import { DEFAULT_SLOT, slotKey } from '../../../html/names.ts';
import { type Body, type Call, type Fill, isAwait, SLOT_PARAMETERS } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import { TEMPORARIES } from '../output.ts';
import { argumentObject } from '../spreads.ts';

export function call(node: Call, e: Emitter): void {
  // No comment could mark the place of a fallback there, so the content is waited for.
  const staysInPlace = isAwait(node) && (e.inRawText || e.isSetApart);
  const given = node.fills.filter(({ slot }) => !staysInPlace || slot !== 'fallback');
  const fills = fillEntries({ ...node, fills: given }, e);
  const code = callCode(node, fills.length > 0 ? `{${fills.join(',\n')}}` : undefined, e);
  e.indented(() => e.out.value(code));
}

export function fillEntries({ fills, at }: Call, e: Emitter): string[] {
  const entries = fills.map((fill) => `${JSON.stringify(slotKey(fill.slot))}: ${fillFunction(fill, e)}`);
  return e.mode.waiting?.forwarding.has(at) ? [...entries, 'forwarded: v$slots'] : entries;
}

/** The code that gives a call's HTML. `fills` is the code of its slots' object. */
export function callCode(node: Call, fills: string | undefined, e: Emitter): string {
  const { calls, awaits } = e.template.analysis;
  const isOwn = ({ at }: Call): boolean => at === node.at;
  let site = `v$calls[${isAwait(node) ? calls.length + awaits.findIndex(isOwn) : calls.findIndex(isOwn)}]`;
  if ('is' in node.target) site += `.pick(${e.expression(node.target.is)})`;

  const isSampled = e.marker && node.sampledAs;
  const written = isSampled ? `{ value: v$state.locals.${node.sampledAs} }` : argumentObject(node.attributes, e);
  const spreads = node.spreads.map((spread) => e.expression(spread));
  // The tag's position is noted last, so that an error in the module is traced to the tag and not to its last argument.
  const slots = fills ? `(v$value = ${fills}, ${e.reach(node.at)}, v$value)` : `void (${e.reach(node.at)})`;
  const forwards = e.mode.fallthrough && e.isRoot(node);
  if (spreads.length === 0 && !forwards)
    return `(v$value = ${site}).render(v$state, v$value.calls, ${written}, ${slots})`;
  return `${site}.renderWith(v$state, ${written}, [${spreads}], ${slots}${forwards ? ', v$leftovers' : ''})`;
}

/** A function that gives a slot's content, or undefined when the slot should show its fallback. */
function fillFunction(fill: Fill, e: Emitter): string {
  const label = JSON.stringify(fill.slot === DEFAULT_SLOT ? 'slot content' : `the content of slot "${fill.slot}"`);
  const result = (): string => e.marker?.fill(fill) ?? e.out.current + (fill.optional ? ' || void 0' : '');
  const content = markupFunction(fill, { parameters: SLOT_PARAMETERS, label, result }, e);
  return fill.when ? `${e.expression(fill.when)} ? ${content} : void 0` : content;
}

/** A function that gives some markup. `label` is the code of its name in a chain of calls. */
export function markupFunction(
  { body, at }: Pick<Fill, 'body' | 'at'>,
  { parameters, label, result }: { parameters: string; label: string; result(): string },
  e: Emitter,
): string {
  // Mixins write to the template's own output, so the function borrows that. Otherwise it has its own, which is faster.
  const borrows = e.template.analysis.hasWriters;
  const code = e.capture(() => {
    e.out.code(`(${parameters}) => {`);
    if (borrows) {
      e.out.divert('v$held');
      e.out.code('var v$heldAt = v$at;');
    } else {
      e.out.declare();
      e.out.code(`var ${TEMPORARIES}, ${e.reach(at)};`);
    }
    e.out.code('try {');
    catchingReturn(body, e, () => e.inFunction(body, 0));
    e.out.code(`return ${result()};`);
    e.out.code(`} catch (v$error) { throw v$state.trace(v$error, v$positions[v$at], ${label}); }`);
    if (borrows) {
      e.out.code('finally { v$at = v$heldAt;');
      e.out.resume('v$held');
      e.out.code('}');
    }
    e.out.code('}');
  });
  return e.content(at, code);
}

/** Makes `- return` end the markup early, and keep what was written. */
export function catchingReturn(body: Body, e: Emitter, write: () => void): void {
  const wraps = e.template.analysis.returns && body.length > 0;
  e.out.code(wraps ? '(() => {' : '{');
  write();
  e.out.code(wraps ? '})();' : '}');
}
