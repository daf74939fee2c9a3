import type { Models } from '../../schema/declaration.ts';
import type { Rule } from '../../schema/runtime/rule.ts';
import type { ServerFences } from '../loader/fences.ts';
import type { Template } from '../template.ts';
import type { Call } from '../tree.ts';

/** A view or a module, with all that decides what its template reads. */
export interface TracedTemplate {
  readonly template: Template;
  readonly defaults: Readonly<Record<string, unknown>>;
  /** What its fences declare: the `shared` ones, and all of them, which handlers see. */
  readonly declared: { readonly shared: ReadonlySet<string>; readonly all: ReadonlySet<string> };
  readonly server?: ServerFences | undefined;
  /** What its arguments are checked against on each render, if they are. */
  readonly checks: { readonly rule: Rule; readonly models: Models } | undefined;
  /** What becomes of an argument of this name. */
  routeOf(name: string): 'taken' | 'placed' | 'falls' | 'dropped';
  /** The modules that a tag may call, by the last part of their names. */
  callees(call: Call): ReadonlyMap<string, TracedTemplate>;
}
