import { DEFAULT_SLOT } from '../../html/names.ts';
import { constantString } from '../constant.ts';
import type { Attributed, Node, Slot } from '../tree.ts';
import { refuseDirectives, refuseMisreadHandlers, splitDirectives } from './directives.ts';
import type { Lowering, LoweringContext } from './lower.ts';
import { lowerModuleTag } from './lower-module-tag.ts';
import type { PugMixin, PugTag, WithAttributes } from './pug-tree.ts';
import type { Sources } from './sources.ts';

/** Lowers a tag, which is an element, a module call, a built-in tag or a `slot`. */
export function lowerTag(tag: PugTag, context: LoweringContext, lowering: Lowering): Node {
  const name = tag.type === 'Tag' ? tag.name : lowering.sources.code(tag.expr, tag, '#{'.length);
  const written = attributesOf(tag, lowering.sources);
  if (lowering.kind === 'module') refuseMisreadHandlers(written.attributes);

  const build = (parts: Attributed, isWrapper: boolean): Node => {
    const call = name === 'm' && lowerModuleTag(tag, parts, context, lowering);
    if (call) return call;
    const body = lowering.body(tag.block, { inMixin: context.inMixin });
    const isSlot = name === 'slot' && !parts.attributes.some((attribute) => attribute.name === 'native');
    if (lowering.kind === 'module' && (isWrapper || isSlot))
      refuseDirectives(parts, isSlot ? 'a `slot`' : 'this wrapper');
    if (isWrapper) return { kind: 'group', body };
    if (isSlot && lowering.kind === 'module') return lowerSlot(parts, body);

    const element = {
      kind: 'element',
      name,
      ...parts,
      ...splitDirectives(parts.attributes, lowering.kind),
      body,
      selfClosing: tag.selfClosing,
      inline: tag.isInline,
    } as const;
    if (name !== 'slot' || lowering.kind === 'view') return element;
    return { ...element, attributes: element.attributes.filter((attribute) => attribute.name !== 'native') };
  };
  return context.marks ? context.marks.child(name, written, build, tag.block.nodes.length > 0) : build(written, false);
}

function lowerSlot(parts: Attributed, body: Slot['body']): Slot {
  const named = parts.attributes.find(({ name }) => name === 'name');
  return {
    ...parts,
    kind: 'slot',
    name: named ? (constantString(named.value) ?? named.value) : DEFAULT_SLOT,
    attributes: parts.attributes.filter((attribute) => attribute !== named),
    body,
  };
}

/** A mixin's definition, or a call of one. */
export function lowerMixin(mixin: PugMixin, context: LoweringContext, lowering: Lowering): Node {
  const { sources } = lowering;
  const inBrackets = sources.code(mixin.args ?? '', mixin, mixin.name.length + (mixin.call ? 1 : 'mixin '.length));
  const body = mixin.block ? lowering.body(mixin.block, { inMixin: context.inMixin || !mixin.call }) : undefined;
  if (!mixin.call) return { kind: 'mixin', name: mixin.name, parameters: inBrackets, body: body ?? [] };

  const name = mixin.name.startsWith('#') ? sources.code(mixin.name.slice(2, -1), mixin) : mixin.name;
  const build = (parts: Attributed): Node => ({ kind: 'mixinCall', name, arguments: inBrackets, ...parts, body });
  const written = attributesOf(mixin, sources);
  if (lowering.kind === 'module') refuseDirectives(written, 'a mixin call');
  return context.marks ? context.marks.child('+', written, build) : build(written);
}

function attributesOf(node: WithAttributes, sources: Sources): Attributed {
  return {
    attributes: node.attrs.map((attribute) => ({
      name: attribute.name,
      value: sources.code(String(attribute.val), attribute, attribute.name.length),
      escaped: attribute.mustEscape,
      isBare: attribute.val === true,
      at: sources.position(attribute),
    })),
    spreads: node.attributeBlocks.map((spread) => sources.code(spread.val, spread, '&attributes'.length)),
    at: sources.position(node),
  };
}
