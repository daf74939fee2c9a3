import { constantOf } from '../../compiler/constant.ts';
import { isIdentifier } from '../../compiler/javascript.ts';
import type { Attribute, Call } from '../../compiler/tree.ts';
import { describe, type Problem, VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { fallsToRoot } from '../../html/names.ts';
import { type CallPlan, routeOf } from '../../render/call-site.ts';
import type { Arguments } from '../../render/types.ts';
import type { ArgumentProblem } from '../../schema/arguments.ts';
import { branchesOf, type Rule } from '../../schema/runtime/rule.ts';
import type { CompiledModule } from '../compiled/module.ts';
import type { Context } from '../context.ts';
import { checkSlots } from './check-slots.ts';

type Planning = Pick<Context, 'settings' | 'warn'>;

/** A plan depends on the tag and its module alone, so all pages share it. */
const plans = new WeakMap<CompiledModule, WeakMap<Call, { plan: CallPlan; warnings: string[] }>>();

/** Checks all that can be known of a call before it runs, and says what is left to do when it does. */
export function planCall(call: Call, module: CompiledModule, isRoot: boolean, context: Planning): CallPlan {
  const known = plans.get(module) ?? new WeakMap();
  plans.set(module, known);
  const kept = known.get(call);
  // Each page that holds the tag must note its warnings, whichever was linked first.
  if (kept) for (const warning of kept.warnings) context.warn(warning);
  if (kept) return kept.plan;
  const warnings: string[] = [];
  const plan = makePlan(call, module, isRoot, context, warnings);
  known.set(call, { plan, warnings });
  return plan;
}

/** For arguments that come from code, and not from a tag. */
export function planOpenCall(module: CompiledModule, { settings }: Context): CallPlan {
  return { plain: false, check: settings.validate ? checkOf(module, []) : undefined };
}

/** Adds the warnings that it gives to `given`. */
function makePlan(
  call: Call,
  module: CompiledModule,
  isRoot: boolean,
  { settings, warn }: Planning,
  given: string[],
): CallPlan {
  const dropped = (name: string, at: Position = call.at): string[] => {
    const warnings = settings.dev ? [describe(unknownArgument(name, module, at))] : [];
    for (const warning of warnings) warn(warning);
    return warnings;
  };
  const routes = call.attributes.map(({ name }) => routeOf(name, module.argumentRules));
  for (const { name, at } of call.attributes.filter((_attribute, index) => routes[index] === 'dropped')) {
    // The modules of a namespace differ, and a tag with `is=` must suit them all.
    if (module.declaration && 'name' in call.target) {
      throw new VengeanceError('UNKNOWN_ARGUMENT', unknownArgument(name, module, at));
    }
    given.push(...dropped(name, at));
  }
  checkSlots(call, module);
  const isSettled = checkLiterals(call, module, isRoot);

  const written = new Set(call.attributes.map(({ name }) => name));
  return {
    plain: routes.every((route) => route === 'taken' || route === 'dropped'),
    check: settings.validate && !isSettled ? checkOf(module, call.attributes) : undefined,
    dropped: (name) => void (written.has(name) || dropped(name)),
  };
}

/** Gives whether that has checked everything. */
function checkLiterals(call: Call, module: CompiledModule, isRoot: boolean): boolean {
  const { checker, declaration } = module;
  if (!checker) return true;
  const { attributes, spreads } = call;
  const declared = attributes.filter(({ name }) => declaration && isNamedIn(declaration.rule, name));
  let isSettled = spreads.length === 0 && !isRoot;
  const literals: Arguments = {};
  for (const { name, value } of declared) {
    const constant = declared.filter((other) => other.name === name).length === 1 ? constantOf(value) : undefined;
    const problem = constant && checker.checkOne(name, constant.value);
    if (problem) throw invalidArgument(problem, module, value.at);
    isSettled &&= constant !== undefined;
    literals[name] = constant?.value;
  }

  // A root call also gets the leftovers of its own caller.
  const mayArrive = (name: string): boolean => spreads.length > 0 || (isRoot && fallsToRoot(name));
  const missing = checker.required.filter((name) => !mayArrive(name) && !attributes.some((a) => a.name === name));
  // Some rules, such as `dependentRequired`, are about the arguments together.
  const problem = isSettled && missing.length === 0 && checker.check(literals);
  if (problem)
    throw invalidArgument(problem, module, call.at, !Object.hasOwn(literals, problem.path.split('.')[0] ?? ''));
  if (missing.length === 0) return isSettled;
  throw new VengeanceError('MISSING_ARGUMENT', {
    message: `\`m.${module.name}\` needs ${missing.map((name) => `\`${name}\``).join(', ')}.`,
    fix: `Pass \`${missing[0]}=…\`, or make it optional in ${module.source.file.filename} with \`${missing[0]}?:\`.`,
    at: call.at,
  });
}

/** A branch of a `oneOf` may name an argument that is no field at the top. */
function isNamedIn(rule: Rule, name: string): boolean {
  if (Object.hasOwn(rule.properties ?? {}, name) || rule.required?.includes(name)) return true;
  return [...branchesOf(rule), ...(rule.allOf ?? [])].some((branch) => isNamedIn(branch, name));
}

function checkOf(module: CompiledModule, attributes: readonly Attribute[]): CallPlan['check'] {
  const { checker } = module;
  if (!checker) return undefined;
  return (args: Arguments) => {
    const problem = checker.check(args);
    if (!problem) return;
    const [name = ''] = problem.path.split('.');
    const at = attributes.find((attribute) => attribute.name === name)?.value.at;
    throw invalidArgument(problem, module, at, args[name] === undefined);
  };
}

function invalidArgument(
  { message, fix, path, model }: ArgumentProblem,
  { name, source }: CompiledModule,
  at: Position | undefined,
  isMissing = false,
): VengeanceError {
  const declaration = model ? `the model \`${model}\`` : `\`${path}\` in the Attributes of ${source.file.filename}`;
  return new VengeanceError(isMissing ? 'MISSING_ARGUMENT' : 'INVALID_ARGUMENT', {
    message: `In this call of \`m.${name}\`: ${message}`,
    fix: fix ?? `Pass a value that fits, or change ${declaration}.`,
    brief: fix ? `${message} ${fix}` : message,
    at,
  });
}

function unknownArgument(argument: string, { name, argumentRules }: CompiledModule, at: Position): Problem {
  const known = [...(argumentRules.taken ?? []), ...argumentRules.picked];
  // A name such as Alpine's `@click` is meant for an element.
  const use = isIdentifier(argument) ? `read \`$.${argument}\`` : 'put it on an element with `&attributes(attributes)`';
  const place = fallsToRoot(argument)
    ? 'It has no single root element to put it on: write `&attributes(attributes)` where it belongs.'
    : `Remove it, or ${use} in the module.${known.length > 0 ? ` It takes: ${known.join(', ')}.` : ''}`;
  return { message: `\`m.${name}\` does not take \`${argument}\`.`, fix: didYouMean(argument, known) ?? place, at };
}
