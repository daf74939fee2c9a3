import { shortHash } from '../../assets/hash.ts';
import type { CompiledScripts } from '../../assets/scripts/compile.ts';
import { withSites } from '../../assets/scripts/instance.ts';
import { siteFunction } from '../../compiler/client/sites.ts';
import { outerNames } from '../../compiler/live/code.ts';
import { checkPrivateFields } from '../../compiler/live/privacy/private-fields.ts';
import { overshareWarnings } from '../../compiler/live/privacy/warnings.ts';
import type { ModuleFacts, ResolvedModule } from '../../compiler/live/resolved-module.ts';
import { refuseLoadingInRegion } from '../../compiler/live/server-fences.ts';
import { type Variant, Variants, variantsFrom } from '../../compiler/live/variants.ts';
import type { CallsMode, LiveMode } from '../../compiler/server/mode.ts';
import type { Call } from '../../compiler/tree.ts';
import { routeOf } from '../../render/call-site.ts';
import type { LivePlan } from '../../render/live/plan.ts';
import { shapesOf } from '../../schema/shape.ts';
import type { CompiledModule } from '../compiled/module.ts';
import type { Context } from '../context.ts';
import { identityKey } from '../identity-key.ts';
import { choicesOf } from './choices.ts';
import type { ModuleNode } from './graph.ts';

/** Enough to tell one module's sites apart. */
const KEY_LENGTH = 6;

type KeyedSite = readonly [key: string, code: string];

const knownFacts = new WeakMap<CompiledModule, ModuleFacts>();
const lastScripts = new WeakMap<CompiledModule, CompiledScripts>();

/** Binding across the modules of one graph: what each is planned for, and the code that both sides then need. */
export class Binding {
  readonly #variants = new Variants();
  readonly #resolved = new Map<ModuleNode | string, ResolvedModule>();
  readonly #nodes = new Map<ResolvedModule, ModuleNode>();
  readonly #sites = new Map<Variant, KeyedSite[]>();
  /** Each with its warnings, which every page that reaches it must note. */
  readonly #checked = new Map<ResolvedModule | Variant, readonly string[]>();
  readonly #contentsOf: ((node: ModuleNode) => string) | undefined;

  /** With `contentsOf`, it may serve several graphs: nodes of equal contents are then planned once. */
  constructor(contentsOf?: (node: ModuleNode) => string) {
    this.#contentsOf = contentsOf;
  }

  /** A module as a view calls it. Undefined where nothing that it leads to has binding. */
  root(node: ModuleNode): Variant | undefined {
    return this.#variants.root(this.#resolve(node));
  }

  /** A caller with no variant passes nothing live. */
  callee(caller: Variant | undefined, call: Call, node: ModuleNode): Variant | undefined {
    return caller ? caller.callees.get(call)?.get(this.#resolve(node)) : this.root(node);
  }

  /** Throws if one of these, which a view calls in a live region, leads to a module with a server fence. */
  checkInRegion(call: Call, nodes: readonly ModuleNode[]): void {
    refuseLoadingInRegion(
      call,
      nodes.map((node) => this.#resolve(node)),
    );
  }

  /** Throws if a module would send a private field. In dev it warns where one sends more than it seems to. */
  checkPrivacy(node: ModuleNode, variant: Variant | undefined, { settings, warn }: Context): void {
    const module = this.#resolve(node);
    let warnings = this.#checked.get(variant ?? module);
    if (!warnings) {
      checkPrivateFields(module, variant);
      warnings = settings.dev && variant?.plan ? [...overshareWarnings(variant)] : [];
      this.#checked.set(variant ?? module, warnings);
    }
    for (const warning of warnings) warn(warning);
  }

  /** What the server's function is generated for, and what it is given. */
  modeOf(variant: Variant | undefined): (LiveMode & { readonly forRender: LivePlan }) | undefined {
    if (!variant?.plan) return undefined;
    const { plan, input } = variant;
    const { name, defaults, shape, template, scripts, server } = variant.module.facts;
    const isSetups = scripts.some(
      (script) => script.fence.role === 'setup' && outerNames(script, script.root).some((id) => id.name === '$id'),
    );
    const needsId = isSetups || (input.isRepeated && template.analysis.freeNames.has('$id'));
    // A plan depends on every module that it leads to.
    const reached = [...variantsFrom([variant])].map((one) => identityKey(this.#moduleOf(one)));
    const forRender = {
      ...{ name, defaults, shape, needsId, isRepeated: input.isRepeated, linked: new Set(variant.linked) },
      ...{ sites: plan.sites, root: plan.root, copied: plan.copied, always: plan.always },
      ...(server && { loads: true }),
      signature: this.#signature(variant),
      keys: this.#sitesOf(variant).map(([key]) => key),
    };
    return { key: `${variant.key}${reached}`, plan, needsId, forRender };
  }

  callsOf(variant: Variant | undefined): CallsMode | undefined {
    return variant && { playsBack: !variant.input.isRepeated, constantMethods: variant.constantMethods };
  }

  /** The scripts of these modules, each with the sites of all the ways that `entries` lead to it. */
  scriptsOf(modules: readonly CompiledModule[], entries: readonly ModuleNode[]): CompiledScripts[] {
    const byModule = new Map<CompiledModule, Variant[]>();
    for (const variant of variantsFrom(entries.flatMap((node) => this.root(node) ?? []))) {
      const module = this.#moduleOf(variant);
      if (variant.plan) byModule.set(module, [...(byModule.get(module) ?? []), variant]);
    }
    return modules.flatMap((module) => {
      const variants = byModule.get(module);
      if (variants) return this.#liveScripts(module, variants);
      return module.scripts?.fences.length ? module.scripts : [];
    });
  }

  #liveScripts(module: CompiledModule, variants: readonly Variant[]): CompiledScripts {
    const signatures = [...new Set(variants.map((variant) => this.#signature(variant)))].sort();
    const last = lastScripts.get(module);
    if (last && `${last.instance?.signatures}` === `${signatures}`) return last;

    const sites = [...new Map(variants.flatMap((variant) => this.#sitesOf(variant)))].sort();
    const code = `{\n${sites.map(([key, site]) => `${JSON.stringify(key)}: ${site}`).join(',\n')}\n}`;
    const scripts = withSites(module.scripts, module, module.browser(), { sites: code, signatures });
    lastScripts.set(module, scripts);
    return scripts;
  }

  /** A site's key comes from its code, so all the ways of calling a module share the sites that are alike. */
  #sitesOf(variant: Variant): readonly KeyedSite[] {
    let sites = this.#sites.get(variant);
    if (!sites) {
      const codes = variant.plan?.sites.map((site) => siteFunction(site, this.#moduleOf(variant).browser())) ?? [];
      sites = codes.map((code) => [shortHash(code).slice(0, KEY_LENGTH), code]);
      this.#sites.set(variant, sites);
    }
    return sites;
  }

  #signature(variant: Variant): string {
    const describe = (one: Variant): string => {
      const { id, source, scripts } = this.#moduleOf(one);
      return JSON.stringify([id, source.template?.text, scripts?.hash, this.#sitesOf(one).map(([key]) => key)]);
    };
    const live = [...variantsFrom([variant])].filter(({ plan }) => plan).map(describe);
    return shortHash([describe(variant), ...new Set(live.sort())].join('\n'));
  }

  #moduleOf({ module }: Variant): CompiledModule {
    return (this.#nodes.get(module) as ModuleNode).module;
  }

  #resolve(node: ModuleNode): ResolvedModule {
    const known = this.#resolved.get(node);
    if (known) return known;
    const contents = this.#contentsOf?.(node) ?? node;
    let resolved = this.#resolved.get(contents);
    if (!resolved) {
      const callees = (call: Call): ResolvedModule[] => {
        const edge = node.edges.find((one) => one.call === call);
        return (edge ? choicesOf(edge) : []).flatMap((next) => (next.error ? [] : this.#resolve(next.value)));
      };
      resolved = { facts: factsOf(node.module), callees };
      this.#resolved.set(contents, resolved);
      this.#nodes.set(resolved, node);
    }
    this.#resolved.set(node, resolved);
    return resolved;
  }
}

export function factsOf(module: CompiledModule): ModuleFacts {
  const { name, code, parsedScripts, binds, defaults, declaration, models, argumentRules } = module;
  const facts = knownFacts.get(module) ?? {
    ...{ name, binds, template: code.template, scripts: parsedScripts, server: module.server?.fences },
    defaults: { ...defaults, ...declaration?.defaults },
    shape: declaration && shapesOf(declaration, models).root,
    routeOf: (argument: string) => routeOf(argument, argumentRules),
  };
  knownFacts.set(module, facts);
  return facts;
}
