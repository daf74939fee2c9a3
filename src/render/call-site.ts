import { fallsToRoot } from '../html/names.ts';
import { addArgument, spreadArguments } from './arguments.ts';
import type { RenderState } from './state.ts';
import type { Arguments, Callee, LinkedCall, Slots, TemplateFunction } from './types.ts';
import { noteWritten } from './written.ts';

/** What becomes of an argument of one name. */
export type ArgumentRoute =
  /** It is declared, or read from `$`. */
  | 'taken'
  /** A leftover that the template gets from `attributes`. */
  | 'placed'
  /** A leftover that lands on the root element, unless it was spread. */
  | 'falls'
  | 'dropped';

/** How a module takes its arguments. */
export interface ArgumentRules {
  /** Undefined where `$` is used whole. */
  readonly taken: ReadonlySet<string> | undefined;
  /** The names read as `attributes.name`. */
  readonly picked: ReadonlySet<string>;
  /** Whether `attributes` is used whole, and whether it may then be spread on a tag. */
  readonly wholeUse: 'none' | 'read' | 'spread';
  readonly hasRoot: boolean;
}

export function routeOf(name: string, { taken, picked, wholeUse, hasRoot }: ArgumentRules): ArgumentRoute {
  if (!taken || taken.has(name)) return 'taken';
  if (picked.has(name) || wholeUse === 'spread') return 'placed';
  if (hasRoot && fallsToRoot(name)) return 'falls';
  return wholeUse === 'read' ? 'placed' : 'dropped';
}

/** A module, ready to be called within one page. */
export interface LinkedModule {
  readonly argumentRules: ArgumentRules;
  readonly calls: readonly Callee[];
  readonly render: TemplateFunction;
  /** The function whose root takes leftovers. */
  withFallthrough(): TemplateFunction;
}

export interface CallPlan {
  /** Whether all that the tag writes is taken as it is. */
  readonly plain: boolean;
  /** Throws if the arguments don't fit the module's Attributes. */
  readonly check?: ((args: Arguments) => void) | undefined;
  /** Told of each leftover that goes nowhere. */
  readonly dropped?: (name: string) => void;
}

export function callSite(module: LinkedModule, { plain, check, dropped }: CallPlan): LinkedCall {
  const { argumentRules, calls } = module;
  const wantsAttributes = argumentRules.wholeUse !== 'none' || argumentRules.picked.size > 0;

  function renderWith(
    state: RenderState,
    own: Arguments,
    spreads: unknown[],
    slots: Slots,
    forwarded?: Arguments,
  ): string {
    const written = { ...own };
    const args = spreadArguments(own, spreads, written);
    for (const [name, value] of Object.entries(forwarded ?? {})) {
      addArgument(args, name, value);
      addArgument(written, name, value);
    }
    if (check && !state.fragment.isBlank) check(args);

    const attributes: Arguments | undefined = wantsAttributes ? {} : undefined;
    let leftovers: Arguments | undefined;
    for (const name of Object.keys(args)) {
      const route = routeOf(name, argumentRules);
      if (route === 'taken' || args[name] === undefined || name === '__proto__') continue;
      const isWritten = Object.hasOwn(written, name);
      if (attributes) attributes[name] = args[name];
      if (attributes && isWritten && args[name] === written[name]) {
        noteWritten(attributes, name, { raw: args[name], escaped: true });
      }
      if (!isWritten || written[name] === undefined) continue;
      if (route === 'falls') leftovers = { ...leftovers, [name]: written[name] };
      if (route === 'dropped') dropped?.(name);
    }
    return (leftovers ? module.withFallthrough() : module.render)(state, calls, args, slots, attributes, leftovers);
  }

  const render: TemplateFunction = (state, _calls, args = {}, slots = undefined) => {
    if (!plain) return renderWith(state, args, [], slots);
    if (!state.fragment.isBlank) check?.(args);
    return module.render(state, calls, args, slots);
  };
  return { render: plain && !check ? module.render : render, calls, renderWith };
}
