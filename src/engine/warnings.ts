import { parseTemplate } from '../compiler/template.ts';
import { describe } from '../diagnostics/error.ts';
import { attempt } from '../diagnostics/outcome.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { disk } from '../files/disk.ts';
import type { CompiledModule } from './compiled/module.ts';
import { viewOf } from './compiled/view.ts';
import type { Context } from './context.ts';
import { choicesOf, namesWritten } from './link/choices.ts';
import type { Edge } from './link/graph.ts';
import { planCall } from './link/plan-call.ts';
import type { Site } from './site.ts';

/** Warnings for what stops no page from compiling: a faulty Example, and an `is=` that fails if it ever runs. */
export function warningsAbout(edges: readonly Edge[], modules: readonly CompiledModule[], site: Site): string[] {
  const { context } = site;
  const examples = modules
    .flatMap(({ source }) => source.examples)
    .map((example) =>
      attempt(() => site.link(viewOf(parseTemplate('view', example, context.parse, disk), [], context))),
    );
  const roots = new Set(modules.flatMap(({ code }) => [...code.template.analysis.roots]));
  const choices = [...edges, ...examples.flatMap((linked) => (linked.error ? [] : linked.value.edges))];
  return [
    ...examples.flatMap(({ error }) => error?.message ?? []),
    ...choices.flatMap((edge) => [...missingChoices(edge), ...unfitChoices(edge, roots.has(edge.call), context)]),
  ];
}

function missingChoices({ call, candidates }: Edge): string[] {
  const { target, at } = call;
  if ('name' in target) return [];
  const lacks = (what: string, suggestion?: string): string =>
    describe({
      message: `The namespace \`${target.namespace}\` has no ${what}.`,
      fix: suggestion ?? 'Correct the name, or create the module.',
      at,
    });
  const names = namesWritten(call);
  if (!names) return candidates.size > 0 ? [] : [lacks('modules, so this tag fails whenever it runs')];
  return names
    .filter((name) => !candidates.has(name))
    .map((name) =>
      lacks(
        `module ${JSON.stringify(name)}, so this tag fails when it picks that`,
        didYouMean(name, candidates.keys()),
      ),
    );
}

/** A tag need not suit all of its namespace, but it should suit one module, and each that it names. */
function unfitChoices(edge: Edge, isRoot: boolean, { settings, warn }: Context): string[] {
  const { call } = edge;
  if ('name' in call.target) return [];
  const names = namesWritten(call);
  // An argument that one of several modules drops may be meant for another.
  const context = { settings, warn: names?.length === 1 ? warn : () => {} };
  const modules = choicesOf(edge).flatMap((choice) => (choice.error ? [] : choice.value.module));
  const faults = modules.flatMap(
    (module) => attempt(() => planCall(call, module, isRoot, context)).error?.message ?? [],
  );
  return names ? faults : faults.slice(0, faults.length === modules.length ? 1 : 0);
}
