import { argumentPaths } from '../../compiler/lint/data-paths.ts';
import type { UserProgram } from '../../compiler/lint/programs.ts';
import { ANY } from '../../flow/graph.ts';
import { fallsToRoot } from '../../html/names.ts';
import { ANY_MEMBER, type Fields, printMember, printMembers } from '../../schema/typescript.ts';
import { typeOf } from './ambient.ts';

/**
 * The type of a module's `$`. A server fence gets the declared arguments and may replace any of them, as when it masks
 * a field. So it may assign anything to those names, and for the template and the browser they are `any`.
 */
export function dataTypes(
  fields: Fields,
  programs: readonly UserProgram[],
  isPartial: boolean,
): { $: string; $onServer: string } {
  const isTyped = (name: string): boolean =>
    !!fields.declaration?.names.includes(name) || Object.hasOwn(fields.defaults ?? {}, name);
  const { root } = argumentPaths(programs);
  // Every module takes `class`, `id` and their kin.
  const untyped = [...root.members].filter(
    ([name, { isWritten }]) => (isWritten || fallsToRoot(name)) && !isTyped(name),
  );
  // Without Attributes, a caller may pass any name. Code that hands `$` on, as to `Object.assign`, may add any.
  const isOpen =
    !fields.declaration || isPartial || root.isHandedOver || root.isReplaced || root.members.get(ANY)?.isWritten;
  const members = isOpen ? [ANY_MEMBER] : untyped.map(([name]) => printMember(name, 'any'));
  const declared = typeOf({ ...fields, members }, 'seen');

  const onServer = argumentPaths(programs.filter(({ role }) => role === 'server')).root;
  const replaced = [...onServer.members].flatMap(([name, { isWritten }]) =>
    isWritten && isTyped(name) ? JSON.stringify(name) : [],
  );
  if (replaced.length === 0) return { $: declared, $onServer: declared };
  const accessors = replaced.flatMap((name) => [`get ${name}(): (${declared})[${name}]`, `set ${name}(value: any)`]);
  return {
    $: `${declared} & ${printMembers(replaced.map((name) => `${name}: any`))}`,
    $onServer: `v$Without<${declared}, ${replaced.join(' | ')}> & ${printMembers(accessors)}`,
  };
}
