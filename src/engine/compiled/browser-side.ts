import { evaluateExports } from '../../assets/scripts/bundle.ts';
import { type CompiledScripts, compileScripts } from '../../assets/scripts/compile.ts';
import { fenceSpecifier } from '../../assets/scripts/instance.ts';
import { BINDING_RUNTIME } from '../../assets/scripts/runtime.ts';
import type { ScriptUnit } from '../../assets/scripts/unit.ts';
import type { AssetOwner, AssetSettings } from '../../assets/types.ts';
import { wholeFile } from '../../assets/whole-file.ts';
import { type BrowserModule, browserModule } from '../../compiler/client/module.ts';
import type { Script } from '../../compiler/live/scripts.ts';
import type { Template } from '../../compiler/template.ts';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { type Position, positionAt } from '../../diagnostics/position.ts';
import { FENCE_SCOPE } from '../../html/names.ts';
import { withAddCommand } from '../../modules/dependencies.ts';
import type { ModuleFile } from '../../modules/module-file.ts';
import { modelModuleSource } from '../../schema/browser.ts';
import { forBrowser } from '../../schema/private-fields.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { ModelStore } from './models.ts';

const MODEL_PREFIX = 'm:';

export function browserModuleOf(
  template: Template,
  scripts: readonly Script[],
  serverNames: Iterable<string> = [],
): BrowserModule {
  return browserModule(template, scripts, { runtime: BINDING_RUNTIME, fence: fenceSpecifier }, serverNames);
}

export interface ModuleScripts {
  readonly compiled: CompiledScripts;
  /** What the template sees of the shared fences, on the server. */
  readonly shared: Readonly<Record<string, unknown>> | undefined;
}

export interface ScriptsRequest {
  readonly source: ModuleFile;
  readonly owner: AssetOwner;
  readonly settings: AssetSettings;
  /** Set where the template or a setup fence may use the fences. */
  readonly instance: BrowserModule | undefined;
  readonly models: ModelStore;
}

/** Checks a module's fences with all that they import, and runs the shared ones. */
export function compileModuleScripts(
  { source, owner, settings, instance, models }: ScriptsRequest,
  inputs: Inputs,
): ModuleScripts {
  const generate = (specifier: string): ScriptUnit | undefined => {
    if (!specifier.startsWith(MODEL_PREFIX)) return undefined;
    const name = specifier.slice(MODEL_PREFIX.length);
    const unit = attempt(() => modelUnit(name, models, inputs));
    if (unit.error) throw withAddCommand(unit.error, name, source.file).within([], positionOfImport(specifier, source));
    return unit.value;
  };
  const compiled = compileScripts(source.scripts, owner, settings, inputs, { generate, instance });

  const sharedFences = source.scripts.filter(({ role }) => role === 'shared');
  if (sharedFences.length === 0) return { compiled, shared: undefined };
  const shared = {};
  for (const [index, load] of evaluateExports(compiled, compiled.shared, settings.minify).entries()) {
    try {
      Object.defineProperties(shared, Object.getOwnPropertyDescriptors(load()[FENCE_SCOPE] ?? {}));
    } catch (cause) {
      throw new VengeanceError('SCRIPT_ERROR', {
        message: `This shared fence threw on the server: ${messageOf(cause)}`,
        fix: 'It runs on both sides. Move what needs a browser into a plain or a setup fence.',
        at: sharedFences[index]?.opening,
        cause,
      });
    }
  }
  return { compiled, shared };
}

function modelUnit(name: string, store: ModelStore, inputs: Inputs): ScriptUnit {
  const { declaration } = inputs.use(store.file(name));
  const { models } = store.referencedBy(declaration, inputs);
  const label = `models/${name}`;
  // The code names files by their paths, which must not show in a hash or a map.
  const rules = [declaration, ...models.values()].map((model) => forBrowser(model, models).rule);
  const source = wholeFile(label, JSON.stringify(rules));
  return {
    key: MODEL_PREFIX + name,
    label,
    code: modelModuleSource(name, declaration, models, 'browser'),
    loader: 'js',
    folder: process.cwd(),
    source,
  };
}

function positionOfImport(specifier: string, { scripts }: ModuleFile): Position | undefined {
  const fence = scripts.find(({ text }) => text.includes(specifier));
  return fence ? positionAt(fence, fence.text.indexOf(specifier)) : scripts[0]?.start;
}
