import { BIND } from '../../../html/names.ts';
import { isIdentifier } from '../../javascript.ts';
import type { Attributed, Call } from '../../tree.ts';
import type { PlanContext } from '../context.ts';
import type { Planner } from '../planner.ts';
import { isOwnAttributes } from './attributes.ts';

// `bind:name` on a module tag is two-way only if something writes `name`. Mostly the module does. But one that wraps a
// control may never name it, as with `m.ui.field(bind:value=$.email)` and `label: input&attributes(attributes)`. Then
// the binding follows `attributes`, through any further modules, and the control at the end gets a `bind:` of its own.

/** The arguments that the module's caller binds, and that this tag gets through `&attributes(attributes)`. */
export function forwardedBindings({ spreads }: Attributed, context: PlanContext, planner: Planner): string[] {
  if (!spreads.some((spread) => isOwnAttributes(spread, context))) return [];
  return planner.leftovers('placed').filter((name) => planner.input.bound.includes(name));
}

/** The arguments that a module tag binds, itself or for its own caller. */
export function boundArguments(node: Call, context: PlanContext, planner: Planner): string[] {
  const own = node.directives.flatMap(({ name }) => (name.startsWith(BIND) ? name.slice(BIND.length) : []));
  return [...new Set([...own, ...forwardedBindings(node, context, planner)])].sort();
}

/** Warns of the tag's own `bind:` if nothing writes it. Of a forwarded one, the tag that wrote it is told. */
export function noteBinding({ directives, target }: Call, name: string, isTwoWay: boolean, planner: Planner): void {
  const directive = directives.find((it) => it.name === BIND + name);
  if (!directive && isTwoWay) planner.writtenBack.add(name);
  if (!directive || isTwoWay) return;
  const module = 'name' in target ? `\`m.${target.name}\`` : 'any module that this tag can pick';
  const path = isIdentifier(name) ? `$.${name}` : `$[${JSON.stringify(name)}]`;
  const kind = name === 'checked' || name === 'group' ? name : 'value';
  planner.warnings.push({
    message: `\`${directive.name}\` works one way only, since nothing in ${module} writes \`${name}\`.`,
    fix: `Write \`bind:${kind}=${path}\` on its control, or assign to \`${path}\` in a handler. If one way is enough, write \`${name}=\`.`,
    at: directive.at,
  });
}
