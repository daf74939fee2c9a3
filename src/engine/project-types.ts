/*
 * `vengeance types` writes a file that fills the global interfaces below with a project's views, modules and models.
 * They are global so that ES modules and CommonJS see the same ones. Until they are filled, every type here is the
 * loose one: any name, and any object.
 */

declare global {
  namespace Vengeance {
    /** Has a member once `vengeance.d.ts` is in the project. */
    interface Project {}
    /** The locals of each view. */
    interface Views {}
    /** The names of each view's blocks. */
    interface Blocks {}
    /** The arguments of each module. */
    interface Modules {}
    /** The `value` that each model gives. */
    interface Models {}
  }
}

type IfTyped<Typed, Loose> = 'isTyped' extends keyof Vengeance.Project ? Typed : Loose;
type Lookup<Table, Name, Otherwise> = Name extends keyof Table ? Table[Name] : Otherwise;

/** The names in one of the tables. */
export type Declared<Table extends 'Views' | 'Modules' | 'Models'> = IfTyped<
  keyof { Views: Vengeance.Views; Modules: Vengeance.Modules; Models: Vengeance.Models }[Table],
  string
>;

/**
 * The locals that a view declares with `//- @locals`. Run `vengeance types` first.
 *
 * @example
 * res.render('orders', { orders } satisfies ViewLocals<'orders'>);
 */
export type ViewLocals<Name extends Declared<'Views'>> = Lookup<Vengeance.Views, Name, object>;

/**
 * The arguments that a module takes. Run `vengeance types` first.
 *
 * @example
 * const args: ModuleArguments<'shop.card'> = { product };
 */
export type ModuleArguments<Name extends Declared<'Modules'>> = Lookup<Vengeance.Modules, Name, object>;

/**
 * The `value` that a model gives for valid data. Run `vengeance types` first.
 *
 * @example
 * function save(order: ModelValue<'shop.Order'>) {}
 */
export type ModelValue<Name extends Declared<'Models'>> = ValueOfModel<Name>;

export type ValueOfModel<Name> = IfTyped<
  Lookup<Vengeance.Models, Name, Record<string, unknown>>,
  Record<string, unknown>
>;

/** A name that is written out must be one of `Known`. One that is computed, such as any `string`, cannot be checked. */
type Checked<Name extends string, Known> = Name extends Known
  ? Name
  : Record<never, never> extends Record<Name, true>
    ? Name
    : Known & string;

type FilePath = `${'/' | './' | '../'}${string}` | `${string}.${'pug' | 'jade'}`;

export type ViewName<Name extends string> = IfTyped<
  Name extends FilePath ? Name : Checked<Name, keyof Vengeance.Views>,
  string
>;
export type ModuleName<Name extends string> = IfTyped<Checked<Name, keyof Vengeance.Modules>, string>;
export type ModelName<Name extends string> = IfTyped<Checked<Name, keyof Vengeance.Models>, string>;
export type BlockName<View extends string, Name extends string> = IfTyped<
  Checked<Name, Lookup<Vengeance.Blocks, Bare<View>, string>>,
  string
>;

type Bare<View> = View extends `${infer Name}.pug` ? Name : View;

/** The locals of a view, and any others: modules and layouts may read some that nobody declares. */
// biome-ignore lint/suspicious/noExplicitAny: Only an index signature of `any` takes a value whose type is an interface.
type Open<Declared> = Declared & { [name: string]: any };

type LocalsOf<View> = Open<Lookup<Vengeance.Views, Bare<View>, object>>;

/** For a block, which needs only some of its view's locals, and for `res`, which may have the rest in `res.locals`. */
export type SomeLocals<View extends string> = IfTyped<Partial<LocalsOf<View>>, object>;

/** What lands on a module's root element. */
type Leftovers = {
  class?: unknown;
  id?: unknown;
  style?: unknown;
  role?: unknown;
  [name: `${string}-${string}`]: unknown;
};

type ArgumentsOf<Name> = Name extends keyof Vengeance.Modules
  ? Vengeance.Modules[Name] | (Vengeance.Modules[Name] & Leftovers)
  : object;

/** The last parameters of a method that renders a view. The locals may be left out if none is required. */
export type LocalsParameters<View extends string> = IfTyped<
  Record<never, never> extends LocalsOf<View> ? [locals?: LocalsOf<View>] : [locals: LocalsOf<View>],
  [locals?: object]
>;

/** The same for a module's arguments, with the parameters `After` them. */
export type ArgumentsParameters<Name extends string, After extends unknown[] = []> = IfTyped<
  Record<never, never> extends ArgumentsOf<Name>
    ? [args?: ArgumentsOf<Name>, ...After]
    : [args: ArgumentsOf<Name>, ...After],
  [args?: object, ...After]
>;
