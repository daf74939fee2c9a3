import { VengeanceError } from '../../diagnostics/error.ts';
import { nearest } from '../../diagnostics/suggest.ts';
import { BIND, isBinding, isReservedArgument, PROP } from '../../html/names.ts';
import { constantString } from '../constant.ts';
import type { Attribute, Attributed, Call, Node, Target, TemplateKind } from '../tree.ts';
import { BUILT_IN_TAGS } from './built-in-tags.ts';
import { splitDirectives } from './directives.ts';
import { fillSlots } from './fill-slots.ts';
import type { Lowering, LoweringContext } from './lower.ts';
import type { PugTag } from './pug-tree.ts';
import { block } from './statements.ts';

/** Pug reads `m.ui.card` as a tag `m` with two classes. A bare `m` is an ordinary element, and gives undefined. */
export function lowerModuleTag(
  tag: PugTag,
  parts: Attributed,
  context: LoweringContext,
  lowering: Lowering,
): Node | undefined {
  const nameParts = shorthandClasses(parts);
  const [namespace, base] = nameParts;
  if (namespace === undefined) return undefined;
  const is = parts.attributes.find(({ name }) => name === 'is');

  if (!is && base === undefined) {
    const builtIn = BUILT_IN_TAGS.get(namespace);
    if (builtIn) return builtIn.lower(tag, { ...parts, attributes: parts.attributes.slice(1) }, context, lowering);
    const meant = nearest(namespace, [...BUILT_IN_TAGS.keys()]);
    throw new VengeanceError('MODULE_NAME', {
      message: `\`m.${namespace}\` names only a namespace.`,
      fix: meant
        ? `Did you mean \`m.${meant}\`?`
        : `Write \`m.${namespace}.name\`, or \`m.${namespace}(is=name)\` to pick at run time. ` +
          `For an <m> element, write \`m(class="${namespace}")\`.`,
      at: parts.at,
      shortName: { name: namespace, kind: 'module' },
    });
  }

  const target: Target = is ? { namespace, is: is.value } : { name: `${namespace}.${base}` };
  const rest = parts.attributes.slice(is ? 1 : 2);
  for (const attribute of rest) refuseMisplaced(attribute, lowering.kind);
  const lets = rest.filter(({ name }) => name.startsWith('let:'));
  const { directives } = splitDirectives(rest, lowering.kind);
  const attributes = rest
    .map((attribute) =>
      attribute.name.startsWith(BIND) ? { ...attribute, name: attribute.name.slice(BIND.length) } : attribute,
    )
    .filter(
      (attribute) => !isReservedArgument(attribute.name) && !isBinding(attribute.name) && !lets.includes(attribute),
    );

  const { body, marks } = lowering.children(tag.block, context);
  const { before, fills } = fillSlots({ body, marks, lets, at: parts.at, freshName: () => lowering.freshName() });
  const call: Call = { kind: 'call', target, attributes, directives, spreads: parts.spreads, fills, at: parts.at };
  return before.length === 0 ? call : block([...before, call], parts.at);
}

/** `.name` and `class!="name"` parse alike, so only their columns tell them apart. */
function shorthandClasses({ attributes, at }: Attributed): string[] {
  const names: string[] = [];
  let column = at.column + 'm'.length;
  for (const attribute of attributes) {
    const name = attribute.name === 'class' && !attribute.escaped ? constantString(attribute.value) : undefined;
    if (name === undefined || attribute.at.line !== at.line || attribute.at.column !== column) break;
    names.push(name);
    column += `.${name}`.length;
  }
  return names;
}

function refuseMisplaced({ name, at }: Attribute, kind: TemplateKind): void {
  if (name === 'slot') {
    throw new VengeanceError('RESERVED_NAME', {
      message: '`slot` is a reserved name, and this tag is not a direct child of a module tag.',
      fix: 'Move it straight under the module whose slot it fills, or rename the argument.',
      at,
    });
  }
  if (name.startsWith(PROP) && kind === 'module') {
    throw new VengeanceError('INVALID_BINDING', {
      message: `\`${name}\` cannot stand on a module tag, which is no element.`,
      fix: `Pass the value as an argument, and write \`${name}\` on an element within that module.`,
      at,
    });
  }
  if (isBinding(name) && kind === 'view') {
    throw new VengeanceError('RESERVED_NAME', {
      message: `A view cannot put \`${name}\` on a module tag.`,
      fix: 'Move the tag into a module, where `on:` and `bind:` work, or listen for the event in a script.',
      at,
    });
  }
}
