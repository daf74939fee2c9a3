import { readChecked } from './checks.ts';
import { type Cell, Shape, UNKNOWN } from './flow.ts';
import { note, spread, use } from './operations.ts';
import type { Unit } from './unit.ts';

/** Sorts what a module is given into `$`, `attributes`, and what lands on its root. */
export function takeArguments(unit: Unit, given: Cell): Record<'args' | 'attributes' | 'falling', Shape> {
  const { flow } = given;
  const object = (): Shape => new Shape(flow, 'object');
  const [passed, args, attributes, falling] = [object(), object(), object(), object()];
  spread(given, passed);
  // Several classes are joined into one string.
  use(flow.union(passed.field('class'), passed.anywhere));
  passed.field('class').add(UNKNOWN);

  args.include(passed);
  for (const [name, value] of Object.entries(unit.defaults)) {
    args.field(name).add(typeof value === 'string' ? value : UNKNOWN);
    note(passed.field(name), { kind: 'default', value });
  }
  attributes.anywhere.include(passed.anywhere);
  passed.eachField((name, field) => {
    const route = unit.routeOf(name);
    if (route !== 'taken') attributes.field(name).include(field);
    if (route === 'falls') falling.field(name).include(field);
  });
  if ([...unit.template.analysis.roots].some(({ kind }) => kind === 'element')) use(falling.all);
  if (unit.checks) readChecked(flow.cell(passed), unit.checks.rule, unit.checks.models);
  return { args, attributes, falling };
}
