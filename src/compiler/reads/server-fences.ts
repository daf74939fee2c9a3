import { ANY } from '../../flow/graph.ts';
import { resolveScopes } from '../analyze/scopes.ts';
import { type ServerFences, unexported } from '../loader/fences.ts';
import { readChecked } from './checks.ts';
import { evaluate } from './expressions.ts';
import { markEscaped } from './operations.ts';
import type { Path } from './paths.ts';
import { type AbstractObject, type Activation, UNKNOWN } from './solver.ts';
import { StackFrame, type TemplateCall } from './stack-frame.ts';
import { run } from './statements.ts';
import type { TracedTemplate } from './traced-template.ts';

/** Reads a module's server fences. What they declare is then the value of the template's free name. */
export function runServerFences(fences: ServerFences, template: TemplateCall, activation: Activation): void {
  const { solver } = template;
  const local: TemplateCall['local'] = (node) =>
    node.name === '$signal' ? solver.cell(UNKNOWN) : template.local(node);
  for (const { root: program } of fences.scripts) {
    const { references } = resolveScopes(program, false);
    const scopes = new Map(references.map(({ node, scope }) => [node, scope === program ? undefined : scope]));
    const none = new Set<never>();
    const script = { program, scopes, nodes: [], assigned: none, spreadOffsets: none, isInHandler: () => false };
    const frame = new StackFrame({ ...template, script, local }, { evaluate, run }, program, activation);
    for (const statement of program.body) {
      if (!/^(?:Import|Export)/.test(statement.type)) frame.run(statement);
      else frame.run(unexported(statement));
    }
    // A function or a class is declared in its frame. One in a block counts too, which may only name too much.
    const names = references.flatMap(({ node, scope }) => (scope === program ? node.name : []));
    for (const name of new Set([...fences.declarations.keys(), ...names]))
      template.free(name).include(frame.declared(name));
  }
  for (const [name, { kind }] of fences.declarations) {
    if (kind !== 'import') continue;
    template.free(name).add(UNKNOWN);
    markEscaped(template.free(name));
  }
}

/** In a preview, an argument that a fence would set is the local of that name, unless the caller passes it. */
export function sampleServerFences(
  { server, defaults, checks }: TracedTemplate,
  args: AbstractObject,
  locals: Path,
): void {
  for (const name of server?.assigned.keys() ?? []) {
    if (name === ANY) continue;
    const [local, rule] = [locals.child(name), checks?.rule.properties?.[name]];
    args.field(name).add(local);
    if (Object.hasOwn(defaults, name)) local.clues.push({ kind: 'default', value: defaults[name] });
    if (checks && rule) readChecked(args.field(name).solver.cell(local), rule, checks.models);
  }
}
