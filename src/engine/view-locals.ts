import { declaredLocals, unreadable } from '../compiler/locals.ts';
import type { Template } from '../compiler/template.ts';
import { describe } from '../diagnostics/error.ts';
import { attempt } from '../diagnostics/outcome.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Warning } from '../diagnostics/warning.ts';
import type { Locals } from '../render/types.ts';
import { type ArgumentChecker, type ArgumentProblem, argumentChecker } from '../schema/arguments.ts';
import type { Declaration, Models } from '../schema/declaration.ts';
import type { Inputs } from './cache/inputs.ts';
import type { ModelStore } from './compiled/models.ts';

/** A view's `//- @locals` comments, joined to the models that they name. */
export interface ViewLocals {
  /** Undefined if no comment can be used. */
  readonly declared: LinkedLocals | undefined;
  /** One for each comment that cannot be used. */
  readonly problems: readonly Warning[];
}

interface LinkedLocals {
  readonly declaration: Declaration;
  readonly dispensable: ReadonlySet<string>;
  /** The names that the view hands to `m.await`. Each may be a promise of what is declared. */
  readonly awaited: ReadonlySet<string>;
  readonly models: Models;
  readonly checker: ArgumentChecker;
}

export function linkLocals(template: Template, store: ModelStore, inputs: Inputs): ViewLocals {
  const { declaration, dispensable, problems } = declaredLocals(template);
  if (!declaration) return { declared: undefined, problems };
  const { value, error } = attempt(() => {
    const { models } = store.referencedBy(declaration, inputs);
    const awaited = new Set(
      template.analysis.awaits.flatMap(({ attributes }) => attributes[0]?.value.code.trim() ?? []),
    );
    return { declaration, dispensable, awaited, models, checker: argumentChecker(declaration, models, {}) };
  });
  return { declared: value, problems: error ? [...problems, unreadable(error, template.start)] : problems };
}

/**
 * A warning for each local that does not fit its declaration. `isPartial` is for one block, whose route has no reason
 * to pass what the rest of the page needs.
 */
export function wrongLocals(declared: LinkedLocals, locals: Locals, view: string, isPartial: boolean): string[] {
  const { declaration, dispensable, awaited, checker } = declared;
  const isExcused = (name: string): boolean =>
    locals[name] === undefined
      ? isPartial || dispensable.has(name)
      : awaited.has(name) && typeof Object(locals[name]).then === 'function';
  const find = (): ArgumentProblem[] => {
    const single = declaration.names.flatMap(
      (name) => (!isExcused(name) && checker.checkOne(name, locals[name])) || [],
    );
    if (single.length > 0 || declaration.names.some(isExcused)) return single;
    return [checker.check(locals) ?? []].flat();
  };
  // A getter that throws is for the template to report, if it reads that far.
  return (attempt(find).value ?? []).map(({ path, message, fix, model }) => {
    const [name = ''] = path.split('.');
    const undeclared = Object.keys(locals).filter((other) => !declaration.names.includes(other));
    const isMisspelt = locals[name] === undefined && undeclared.find((other) => didYouMean(other, [name]));
    return describe({
      message: `In the locals of ${view}: ${message.replace('The set of arguments', 'The set of locals')}`,
      fix: isMisspelt
        ? `The view is given \`${isMisspelt}\`. Did you mean \`${name}\`?`
        : (fix ?? `Pass a value that fits, or change the ${model ? `model \`${model}\`` : '`@locals` comment'}.`),
      at: declaration.positions.get(name),
    });
  });
}
