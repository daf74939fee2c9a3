import { BROWSER_GLOBALS, HANDLER_NAMES } from '../live/names.ts';
import type { PugOptions } from '../parse/settings.ts';
import { isProvided } from '../provided-names.ts';
import { OWN_PREFIX } from '../tree.ts';
import { takeArguments } from './arguments.ts';
import { BUILTINS, TO_TEXT } from './builtins.ts';
import { evaluate } from './expressions.ts';
import { markEscaped, note, use } from './operations.ts';
import { Path } from './paths.ts';
import { type ResolvedScript, resolvedScriptOf } from './resolved-script.ts';
import { runServerFences, sampleServerFences } from './server-fences.ts';
import { AbstractObject, type AbstractValue, type Activation, type Cell, Solver, UNKNOWN } from './solver.ts';
import { StackFrame, type TemplateCall } from './stack-frame.ts';
import { run } from './statements.ts';
import type { TracedTemplate } from './traced-template.ts';

// Finds which locals a render may read, for `inspect` and for the editor's sample data. It interprets the virtual
// script of a view, and of each module that it calls, over abstract values in place of data (`solver.ts`). A local is a
// `Path`, and reading a member of one makes a longer path. So this view reads `user.posts[].title`:
//
//   each post in user.posts
//     h2= post.title
//
// A value that reaches code which cannot be seen has escaped, and all of it counts as read. The result may name too
// much, but never too little. `live/flows/` is a separate analysis, because there naming too much would leak data.

type LocalsOptions = Pick<PugOptions, 'self' | 'globals'>;

/** The sorted paths of the locals that rendering may read. It may say too much, never too little. */
export function readsOf(traced: TracedTemplate, options: LocalsOptions): string[] {
  const tracer = new Tracer(options, new Solver(false), true);
  const { solver, locals } = tracer;
  // Nothing is known of a module's caller, and a view may `return` its output.
  use(tracer.enter(traced, solver.cell(UNKNOWN), solver.cell(UNKNOWN), undefined).result);
  return solver.settle() ? locals.list() : ['*'];
}

/**
 * The locals and the arguments that a preview may read, with clues to what each holds. It may be incomplete. A preview
 * runs no server fence, so what those declare counts as locals.
 */
export function usesOf(
  traced: TracedTemplate,
  options: LocalsOptions,
  argumentNames: readonly string[],
): { locals: Path; args: Path } {
  const tracer = new Tracer(options, new Solver(true), false);
  const { solver, locals } = tracer;
  const args = new Path();
  const given = new AbstractObject(solver, 'object');
  for (const name of argumentNames) given.field(name).add(args.child(name));
  tracer.enter(traced, solver.cell(given), solver.cell(UNKNOWN), undefined);
  solver.settle();
  return { locals, args };
}

class Tracer {
  readonly solver: Solver;
  readonly locals = new Path();
  readonly #options: LocalsOptions;
  readonly #runsFences: boolean;
  readonly #scripts = new Map<TracedTemplate, ResolvedScript>();

  constructor(options: LocalsOptions, solver: Solver, runsFences: boolean) {
    this.#runsFences = runsFences;
    this.solver = solver;
    this.#options = options;
  }

  enter(traced: TracedTemplate, given: Cell, fills: Cell, caller: Activation | undefined): Activation {
    const activation = this.solver.activate(traced, caller, (started) => this.#run(traced, started));
    activation.args.field('given').include(given);
    activation.args.field('fills').include(fills);
    return activation;
  }

  #run(traced: TracedTemplate, activation: Activation): void {
    const { solver, locals } = this;
    const { kind, analysis } = traced.template;
    const script = this.#scripts.get(traced) ?? resolvedScriptOf(traced.template);
    this.#scripts.set(traced, script);

    const { args, attributes, falling } = takeArguments(traced, activation.args.field('given'));
    const provided = new Map<string, AbstractValue>([
      ['locals', locals],
      ['pug_mixins', new AbstractObject(solver, 'object')],
    ]);
    if (this.#options.self) provided.set('self', locals);
    if (kind === 'module') provided.set('$', args).set('attributes', attributes).set('$id', TO_TEXT);
    const isGlobal = (name: string): boolean =>
      !provided.has(name) && (!!this.#options.globals?.includes(name) || (!!this.#options.self && kind === 'view'));

    const server = this.#runsFences ? traced.server : undefined;
    const variables = new Map<string, Cell>();
    const templateCall: TemplateCall = {
      solver,
      script,
      fills: activation.args.field('fills'),
      readEverything: () => markEscaped(solver.cell(locals)),

      free(name) {
        let variable = variables.get(name);
        if (variable) return variable;
        variable = solver.cell();
        variables.set(name, variable);
        const start = provided.get(name) ?? (server?.declarations.has(name) ? undefined : BUILTINS.get(name));
        if (start) variable.add(start);
        else if (name !== 'undefined' && (isProvided(name, kind) || isGlobal(name))) variable.add(UNKNOWN);
        if (isGlobal(name) && !start) markEscaped(variable);
        if (name === 'eval' || name === 'arguments' || name.startsWith(OWN_PREFIX)) templateCall.readEverything();
        return variable;
      },

      local(node) {
        const { name } = node;
        if (server?.declarations.has(name)) return solver.cell();
        if (name === '$store' && kind === 'module') return solver.cell(locals.child(name));
        const isBrowsers = traced.declared.all.has(name) || HANDLER_NAMES.has(name) || BROWSER_GLOBALS.has(name);
        if (traced.declared.shared.has(name) || (isBrowsers && script.isInHandler(node))) return solver.cell(UNKNOWN);
        const isLocal = !provided.has(name) && !BUILTINS.has(name) && !isProvided(name, kind) && !isGlobal(name);
        return isLocal ? solver.cell(locals.child(name)) : solver.cell();
      },

      callModule: (call, choice, given, fills, caller) => {
        const callees = traced.callees(call);
        const all = analysis.roots.has(call) ? solver.union(given, solver.cell(falling)) : given;
        const chosen = choice.derive((name, names) => {
          for (const base of typeof name === 'string' ? [name] : callees.keys()) names.add(base);
        });
        for (const base of callees.keys()) {
          if ('name' in call.target) chosen.add(base);
          else note(choice, { kind: 'choice', value: base });
        }
        chosen.each((base) => {
          const callee = callees.get(base as string);
          if (callee) this.enter(callee, all, fills, caller);
        });
      },
    };
    if (server) runServerFences(server, templateCall, activation);
    else sampleServerFences(traced, args, locals);
    new StackFrame(templateCall, { evaluate, run }, script.program, activation).run(script.program);
  }
}
