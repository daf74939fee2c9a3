import { BROWSER_GLOBALS, HANDLER_NAMES } from '../live/names.ts';
import type { PugOptions } from '../parse/settings.ts';
import { isProvided } from '../provided-names.ts';
import { OWN_PREFIX } from '../tree.ts';
import { takeArguments } from './arguments.ts';
import { BUILTINS, TO_TEXT } from './builtins.ts';
import { evaluate } from './expressions.ts';
import { type Activation, type Cell, Flow, Shape, UNKNOWN, type Value } from './flow.ts';
import { Frame, type Instance } from './frame.ts';
import { note, release, use } from './operations.ts';
import { Path } from './paths.ts';
import { type Script, scriptOf } from './script.ts';
import { run } from './statements.ts';
import type { Unit } from './unit.ts';

type Naming = Pick<PugOptions, 'self' | 'globals'>;

/** The sorted paths of the locals that rendering may read. It may say too much, never too little. */
export function readsOf(unit: Unit, naming: Naming): string[] {
  const tracer = new Tracer(naming, new Flow(false));
  const { flow, locals } = tracer;
  // Nothing is known of a module's caller, and a view may `return` its output.
  use(tracer.enter(unit, flow.cell(UNKNOWN), flow.cell(UNKNOWN), undefined).result);
  return flow.settle() ? locals.list() : ['*'];
}

/** The locals and the arguments that rendering may read, with clues to what each holds. It may be incomplete. */
export function usesOf(unit: Unit, naming: Naming, argumentNames: readonly string[]): { locals: Path; args: Path } {
  const tracer = new Tracer(naming, new Flow(true));
  const { flow, locals } = tracer;
  const args = new Path();
  const given = new Shape(flow, 'object');
  for (const name of argumentNames) given.field(name).add(args.child(name));
  tracer.enter(unit, flow.cell(given), flow.cell(UNKNOWN), undefined);
  flow.settle();
  return { locals, args };
}

class Tracer {
  readonly flow: Flow;
  readonly locals = new Path();
  readonly #naming: Naming;
  readonly #scripts = new Map<Unit, Script>();

  constructor(naming: Naming, flow: Flow) {
    this.flow = flow;
    this.#naming = naming;
  }

  enter(unit: Unit, given: Cell, fills: Cell, caller: Activation | undefined): Activation {
    const activation = this.flow.activate(unit, caller, (started) => this.#run(unit, started));
    activation.args.field('given').include(given);
    activation.args.field('fills').include(fills);
    return activation;
  }

  #run(unit: Unit, activation: Activation): void {
    const { flow, locals } = this;
    const { kind, analysis } = unit.template;
    const script = this.#scripts.get(unit) ?? scriptOf(unit.template);
    this.#scripts.set(unit, script);

    const { args, attributes, falling } = takeArguments(unit, activation.args.field('given'));
    const provided = new Map<string, Value>([
      ['locals', locals],
      ['pug_mixins', new Shape(flow, 'object')],
    ]);
    if (this.#naming.self) provided.set('self', locals);
    if (kind === 'module') provided.set('$', args).set('attributes', attributes).set('$id', TO_TEXT);
    const isGlobal = (name: string): boolean =>
      !provided.has(name) && (!!this.#naming.globals?.includes(name) || (!!this.#naming.self && kind === 'view'));

    const variables = new Map<string, Cell>();
    const instance: Instance = {
      flow,
      script,
      fills: activation.args.field('fills'),
      readEverything: () => release(flow.cell(locals)),

      free(name) {
        let variable = variables.get(name);
        if (variable) return variable;
        variable = flow.cell();
        variables.set(name, variable);
        const start = provided.get(name) ?? BUILTINS.get(name);
        if (start) variable.add(start);
        else if (name !== 'undefined' && (isProvided(name, kind) || isGlobal(name))) variable.add(UNKNOWN);
        if (isGlobal(name) && !start) release(variable);
        if (name === 'eval' || name === 'arguments' || name.startsWith(OWN_PREFIX)) instance.readEverything();
        return variable;
      },

      local(node) {
        const { name } = node;
        if (name === '$store' && kind === 'module') return flow.cell(locals.child(name));
        const isBrowsers = unit.declared.all.has(name) || HANDLER_NAMES.has(name) || BROWSER_GLOBALS.has(name);
        if (unit.declared.shared.has(name) || (isBrowsers && script.isInHandler(node))) return flow.cell(UNKNOWN);
        const isLocal = !provided.has(name) && !BUILTINS.has(name) && !isProvided(name, kind) && !isGlobal(name);
        return isLocal ? flow.cell(locals.child(name)) : flow.cell();
      },

      callModule: (call, choice, given, fills, caller) => {
        const callees = unit.callees(call);
        const all = analysis.roots.has(call) ? flow.union(given, flow.cell(falling)) : given;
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
    new Frame(instance, { evaluate, run }, script.program, activation).run(script.program);
  }
}
