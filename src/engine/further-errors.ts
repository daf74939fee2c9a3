import { compileStyle } from '../assets/styles/compile.ts';
import type { Template } from '../compiler/template.ts';
import type { VengeanceError } from '../diagnostics/error.ts';
import { attempt, ifSound } from '../diagnostics/outcome.ts';
import { findModule } from '../modules/find.ts';
import type { ModuleFile } from '../modules/module-file.ts';
import { readModule } from '../modules/read.ts';
import type { Inputs } from './cache/inputs.ts';
import { compileModuleScripts } from './compiled/browser-side.ts';
import { compileMarkup, type Markup } from './compiled/markup.ts';
import { assetSettings, ownerOf } from './compiled/module.ts';
import type { ModuleId } from './compiled/module-id.ts';
import { planCall } from './link/plan-call.ts';
import type { Site } from './site.ts';

// Compiling for a render stops at the first error. These go through a failed file again, and find those behind it.

/** The error of each call by name. What `is=` may pick is left out, since not every module need suit the tag. */
export function errorsOfCalls({ analysis }: Template, caller: ModuleId | undefined, site: Site): VengeanceError[] {
  return analysis.calls.flatMap((call) => {
    const { target } = call;
    if (!('name' in target)) return [];
    const error = failureOf(site, (inputs) => {
      const callee = inputs.use(site.modules.module(site.modules.resolve(target.name, caller, inputs)));
      planCall(call, callee, caller !== undefined && analysis.roots.has(call), site.context);
    });
    return error.map((found) => found.within([], call.at));
  });
}

/** The error of each part of a module: its markup, its calls, the models that it names, each style, its scripts. */
export function errorsOfParts(id: ModuleId, site: Site): VengeanceError[] {
  const { context, models } = site;
  const source = sourceOf(id, site);
  if (!source) return [];

  const owner = ownerOf(id, source);
  const ofStyles = source.styles.flatMap((fence) =>
    failureOf(site, (inputs) => compileStyle(fence, owner, assetSettings(context, inputs), inputs)),
  );
  const markup = attempt(() => context.memo((inputs) => compileMarkup(source, id, context, inputs)).get());
  if (markup.error) return [markup.error, ...ofStyles];

  const { code, declaration, parsedScripts, browser } = markup.value;
  const ofScripts = failureOf(site, (inputs) => {
    if (source.scripts.length === 0) return;
    const instance = parsedScripts.length > 0 ? browser() : undefined;
    compileModuleScripts({ source, owner, settings: assetSettings(context, inputs), instance, models }, inputs);
  });
  const ofModels = failureOf(site, (inputs) => models.referencedBy(declaration, inputs));
  return [...errorsOfCalls(code.template, id, site), ...ofModels, ...ofStyles, ...ofScripts];
}

export type ModuleMarkup = Markup & { readonly source: ModuleFile };

/** A module's markup, which may be sound although a style, a script or a call is not. */
export function markupOf(id: ModuleId, site: Site): ModuleMarkup | undefined {
  const { context } = site;
  const source = sourceOf(id, site);
  return (
    source && ifSound(() => context.memo((inputs) => ({ ...compileMarkup(source, id, context, inputs), source })).get())
  );
}

function sourceOf(id: ModuleId, { context }: Site): ModuleFile | undefined {
  const read = context.memo((inputs) => {
    const found = findModule(id.name, inputs.use(context.roots), inputs, id.hiddenBy);
    return found && readModule(found.path, inputs);
  });
  return read.failure ? undefined : read.get();
}

function failureOf({ context }: Site, compile: (inputs: Inputs) => unknown): VengeanceError[] {
  const { failure } = context.memo(compile);
  return failure ? [failure] : [];
}
