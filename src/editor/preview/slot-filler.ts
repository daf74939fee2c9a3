import { wholeFile } from '../../assets/whole-file.ts';
import { allNodes, ofKind } from '../../compiler/walk.ts';
import type { Excerpt } from '../../diagnostics/position.ts';
import type { CompiledModule } from '../../engine/compiled/module.ts';
import { DEFAULT_SLOT } from '../../html/names.ts';

/**
 * A view that calls a module with the local `$` as its arguments, and a few words in each slot that would be blank. So
 * a wrapper is not invisible, and what stands under `if $slots.footer` can be edited. Undefined if there is no such slot.
 */
export function callWithSlots({ name, code, source }: CompiledModule): Excerpt | undefined {
  const slots = ofKind(allNodes(code.template.body), 'slot');
  const isBare = (wanted: string): boolean =>
    slots.every(
      (slot) => slot.name !== wanted || slot.body.length + slot.attributes.length + slot.spreads.length === 0,
    );
  const fills = [...code.template.analysis.slots.keys()].filter(isBare).map((slot) => {
    const words = slot === DEFAULT_SLOT ? 'Slot content' : `Slot “${slot}”`;
    return `  template(slot=${JSON.stringify(slot)})= ${JSON.stringify(words)}`;
  });
  const text = [`m.${name}&attributes($)`, ...fills].join('\n');
  return fills.length > 0 ? wholeFile(`${source.file.filename}#slots`, text) : undefined;
}
