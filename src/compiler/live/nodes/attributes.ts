import { setterNameOf } from '../../../html/setters.ts';
import type { Attribute, Code, Element } from '../../tree.ts';
import type { PlanContext } from '../context.ts';
import { liveMarkup } from '../errors.ts';
import type { ElementSite, Layer, Named } from '../site.ts';
import type { PartitionedCode, SiteBuilder } from '../site-builder.ts';

// Plans an element's live attributes. Mostly each is kept up to date by itself. But one attribute may have several
// sources: the tag, each `&attributes`, and on a module's root the caller's leftover arguments. With
// `p.note(class=$.tone)&attributes(extra)`, the browser must join three classes whenever `$.tone` changes. So each
// source becomes a layer, and the server sends the text of the constant ones.

export function byName(attributes: readonly Attribute[]): Map<string, Attribute[]> {
  const groups = new Map<string, Attribute[]>();
  for (const attribute of attributes) groups.set(attribute.name, [...(groups.get(attribute.name) ?? []), attribute]);
  return groups;
}

/** Whether a spread is the module's own `attributes`, and not a mixin's. */
export function isOwnAttributes({ code }: Code, { scope }: PlanContext): boolean {
  return code.trim() === 'attributes' && scope.get('attributes').member !== undefined;
}

/** Code that reads an argument which the template doesn't name. */
export function argumentCode(name: string, at: Code['at']): Code {
  return { code: `$[${JSON.stringify(name)}]`, at };
}

/** `bound` names an attribute that is left to the element's binding. */
export function attributesOf(
  node: Element,
  tag: string,
  bound: string | undefined,
  builder: SiteBuilder,
): Pick<ElementSite, 'attributes' | 'merged'> {
  const { context, planner } = builder;

  const live = node.attributes.filter(({ value }) => planner.changes(value, context));
  for (const { name, value, escaped, at } of live) {
    planner.liveCode.add(value);
    if (!escaped)
      throw liveMarkup(`A live attribute cannot be unescaped.`, `Write \`${name}=\` in place of \`${name}!=\`.`, at);
  }
  const used = (name: string, value: Code): PartitionedCode =>
    builder[name === 'class' ? 'classes' : 'used'](value, context.scope);
  const written = (names: ReadonlySet<string> | undefined): Named[] =>
    [...byName(node.attributes)]
      .filter(([name]) => !names || names.has(name))
      .map(([name, all]) => ({ name, values: all.map(({ value }) => used(name, value)) }));

  const isRoot = planner.module.facts.template.analysis.roots.has(node);
  const fallen = isRoot ? planner.leftovers('falls') : [];
  const placed = node.spreads.some((spread) => isOwnAttributes(spread, context)) ? planner.leftovers('placed') : [];
  const liveSpreads = node.spreads.filter(
    (spread) => !isOwnAttributes(spread, context) && planner.changes(spread, context),
  );
  const names = new Set([...live.map(({ name }) => name), ...fallen, ...placed].filter((name) => name !== bound));
  // What a caller leaves over may land on the root, and then wins over what the root writes.
  const mayFall = isRoot && [...names].some((name) => planner.module.facts.routeOf(name) === 'falls');
  // Only merging hands a setter the value itself, and not its text alone.
  const needsValue = [...names].some((name) => setterNameOf(tag, name) === 'setCustom');
  if (liveSpreads.length === 0 && (names.size === 0 || (node.spreads.length === 0 && !mayFall && !needsValue))) {
    return { attributes: written(names), merged: undefined };
  }

  const only = liveSpreads.length > 0 ? undefined : names;
  const sent = (code: string, except: readonly string[]): Layer => {
    const printed = `v$printedLayer(${code}, ${JSON.stringify(only ? [...only] : null)}, ${JSON.stringify(except)})`;
    const leftovers = except.filter((name) => name !== bound);
    for (const name of leftovers) used(name, argumentCode(name, node.at));
    return { sent: builder.printed({ code: printed, at: node.at }), leftovers };
  };
  const layers = node.spreads.map((spread): Layer => {
    if (!liveSpreads.includes(spread)) return sent(spread.code, isOwnAttributes(spread, context) ? placed : []);
    planner.liveCode.add(spread);
    return { data: builder.used(spread, context.scope) };
  });
  const merged = {
    names: [...names],
    layers: [{ written: written(only) }, ...layers],
    ...(isRoot && { fallen: sent('v$leftovers', fallen) }),
  };
  return { attributes: [], merged };
}
