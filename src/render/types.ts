import type { Position } from '../diagnostics/position.ts';
import type { Shape } from '../flow/shape.ts';
import type { RenderState } from './state.ts';

export type Locals = Record<string, unknown>;
export type Arguments = Record<string, unknown>;

/** The content of each filled slot, by `slotKey`. A function gives undefined when it has nothing to show. */
export type Slots = Record<string, ((parameters: Arguments) => string | undefined) | undefined> | undefined;

/** A compiled view or module. It knows no other module: `calls` says what each of its module tags leads to. */
export type TemplateFunction = (
  state: RenderState,
  calls: readonly Callee[],
  args?: Arguments,
  slots?: Slots,
  attributes?: Arguments,
  leftovers?: Arguments,
  /** Set if the module's Attributes have a private field, for the arguments that its server fences give it. */
  privateShape?: Shape,
) => string;

/** What one module tag leads to. */
export interface LinkedCall {
  /** The module's own function where the call needs no more, so that it costs what any call does. */
  readonly render: TemplateFunction;
  readonly calls: readonly Callee[];
  /** For a tag with spreads, or with the leftovers of the module whose root it is. */
  renderWith(state: RenderState, written: Arguments, spreads: unknown[], slots: Slots, forwarded?: Arguments): string;
}

/** What a tag with `is=` leads to. */
export interface Choice {
  pick(name: unknown): LinkedCall;
}

export type Callee = LinkedCall | Choice;

/** What a module's server fences declare, in whatever form its generated code chooses. It must not be a thenable. */
export type Declarations = unknown;

/** What the loads of one render share. */
export interface LoadScope {
  /** Makes the `$signal` of one call. */
  newSignal(): AbortSignal;
}

/** The compiled server fences of a module. */
export interface ModuleLoader {
  /** The module's tag, such as `m.shop.orders`. */
  readonly name: string;
  /** Where the first fence starts. It is a function, since a build unpacks positions only for an error. */
  at(): Position;
  /** Runs the fences for one call. It may change `args`, which is that call's own, and which the template gets next. */
  load(state: RenderState, args: Arguments, scope: LoadScope): Declarations | Promise<Declarations>;
}

/** The template of a module with server fences, which is also given their declarations. */
export type LoadedTemplate = (
  state: RenderState,
  calls: readonly Callee[],
  args: Arguments,
  slots: Slots,
  attributes: Arguments | undefined,
  leftovers: Arguments | undefined,
  loaded: Declarations,
) => string;
