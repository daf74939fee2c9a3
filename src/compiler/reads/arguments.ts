import { readChecked } from './checks.ts';
import { copyOf, note, use } from './operations.ts';
import { AbstractObject, type Cell, UNKNOWN } from './solver.ts';
import type { TracedTemplate } from './traced-template.ts';

type Destination = 'args' | 'attributes' | 'falling';

/** Sorts what a module is given into `$`, `attributes`, and what lands on its root. */
export function takeArguments(traced: TracedTemplate, given: Cell): Record<Destination, AbstractObject> {
  const { solver } = given;
  const object = (): AbstractObject => new AbstractObject(solver, 'object');
  const [passed, args, attributes, falling] = [copyOf(given), object(), object(), object()];
  // Several classes are joined into one string.
  use(solver.union(passed.field('class'), passed.anywhere));
  passed.field('class').add(UNKNOWN);

  args.include(passed);
  for (const [name, value] of Object.entries(traced.defaults)) {
    args.field(name).add(typeof value === 'string' ? value : UNKNOWN);
    note(passed.field(name), { kind: 'default', value });
  }
  attributes.anywhere.include(passed.anywhere);
  passed.eachField((name, field) => {
    const route = traced.routeOf(name);
    if (route !== 'taken') attributes.field(name).include(field);
    if (route === 'falls') falling.field(name).include(field);
  });
  if ([...traced.template.analysis.roots].some(({ kind }) => kind === 'element')) use(falling.all);
  if (traced.checks) readChecked(solver.cell(passed), traced.checks.rule, traced.checks.models);
  return { args, attributes, falling };
}
