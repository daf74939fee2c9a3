import { isDeepStrictEqual } from 'node:util';
import { attempt } from '../../../diagnostics/outcome.ts';
import { moduleFileOf } from '../../../language/listing.ts';
import type { Arguments } from '../../../render/types.ts';
import { renderWithin } from '../../preview/render.ts';
import type { NewNode } from '../../protocol/template.ts';
import { keptSample, previewData } from '../../samples/index.ts';
import { startingArguments } from '../catalogue/starting-arguments.ts';
import type { CompiledProject } from '../project.ts';

/**
 * Gives a call from the palette the arguments without which its module throws, declared or not, in the shape in which
 * they are read. Only a render can tell, so the catalogue, which describes every module, does not know them.
 */
export function withNeededArguments(node: NewNode, { site, catalogue }: CompiledProject): NewNode {
  const { kind, name = '', attributes } = node;
  const entry = kind === 'module' ? catalogue.at(attempt(() => moduleFileOf(name, site.context)).value) : undefined;
  if (!entry || !isDeepStrictEqual(attributes, entry.summary.startingArguments)) return node;
  const completed = attempt(() => {
    const { node: target, page } = site.modulePage(name).get();
    const kept = attempt(() => keptSample(entry.listed.file)).value;
    const sample = (): ReturnType<typeof previewData> => previewData(target, site, kept, true);
    const rendersWith = (names: readonly string[]): boolean => {
      const { locals, args } = sample();
      const given: Arguments = Object.fromEntries(names.map((one) => [one, args[one]]));
      return !attempt(() => renderWithin(page, locals, given)).error;
    };
    const { args } = previewData(target, site, kept);
    const required = target.module.checker?.required ?? [];
    let needed = Object.keys(args);
    if (rendersWith(required) || !rendersWith(needed)) needed = [];
    for (const spare of needed.filter((one) => !required.includes(one))) {
      const others = needed.filter((one) => one !== spare);
      if (rendersWith(others)) needed = others;
    }
    return startingArguments(target.module, needed, args);
  });
  return { ...node, attributes: completed.value ?? attributes };
}
