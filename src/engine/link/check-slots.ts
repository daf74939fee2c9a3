import type { Call, Fill } from '../../compiler/tree.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { DEFAULT_SLOT } from '../../html/names.ts';
import type { CompiledModule } from '../compiled/module.ts';

/** Throws if a call gives content that the module would never show, or takes a parameter that it never passes. */
export function checkSlots({ fills }: Call, { name, code }: CompiledModule): void {
  const { slots, anySlot } = code.template.analysis;
  if (anySlot) return;
  for (const fill of fills) {
    if (!slots.has(fill.slot)) throw unknownSlot(fill, name, [...slots.keys()]);
    const passed = slots.get(fill.slot);
    const unknown = passed && fill.parameters.find((parameter) => !passed.has(parameter.name));
    if (!unknown) continue;
    throw new VengeanceError('UNKNOWN_SLOT', {
      message: `The slot "${fill.slot}" of \`m.${name}\` has no parameter \`${unknown.name}\`.`,
      fix:
        didYouMean(unknown.name, passed) ??
        (passed.size > 0 ? `It passes: ${[...passed].join(', ')}.` : `Pass it there: \`slot(${unknown.name}=…)\`.`),
      at: unknown.at,
    });
  }
}

function unknownSlot({ slot, at }: Fill, name: string, known: string[]): VengeanceError {
  const isDefault = slot === DEFAULT_SLOT;
  const add = `Add \`${isDefault ? 'slot' : `slot(name="${slot}")`}\` to its Template`;
  const list = known.length > 0 ? `, or fill one of its slots: ${known.join(', ')}` : '';
  return new VengeanceError('UNKNOWN_SLOT', {
    message: `\`m.${name}\` has no ${isDefault ? 'default slot for these children' : `slot "${slot}"`}.`,
    fix: (isDefault ? undefined : didYouMean(slot, known)) ?? `${add}${list}.`,
    at,
  });
}
