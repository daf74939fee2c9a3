import { isRawText } from '../../../html/scan.ts';
import type { Code, Element, Print } from '../../tree.ts';
import type { PlanContext } from '../context.ts';
import { liveMarkup, notLive } from '../errors.ts';
import { checkNesting, checkText, within } from '../nesting.ts';
import type { Planner } from '../planner.ts';
import type { ElementSite } from '../site.ts';
import type { SiteBuilder } from '../site-builder.ts';
import { markTableBodies } from '../table-bodies.ts';
import { attributesOf } from './attributes.ts';
import { bindingOf, forwardedControlState } from './controls.ts';
import { handlersOf, propertiesOf, refOf } from './directives.ts';

/** The content of these is no part of the page's tree, or is code. */
const INERT = ['template', 'noscript', 'iframe', 'xmp', 'script', 'style'];

export function element(node: Element, context: PlanContext, planner: Planner): void {
  if (typeof node.name !== 'string' && planner.changes(node.name, context)) {
    throw notLive("This tag's name", 'Put each tag under a branch of an `if` or a `case`.', node.name.at);
  }
  const name = typeof node.name === 'string' ? node.name.toLowerCase() : '';
  const before = planner.sites.length;
  const builder = planner.builder(context);
  const own = contentOf(node, name, builder);
  if (!own.content && !own.rawText) {
    const inert = INERT.includes(name) || isRawText(name) ? `\`${name}\`` : context.inert;
    const isMarked =
      context.isMarked ||
      node.directives.some((directive) => directive.name !== 'key') ||
      node.attributes.some(({ value }) => planner.changes(value, context));
    planner.body(node.body, { ...context, inert, isMarked, ancestors: within(context.ancestors, name) });
  }

  const work: ElementSite = {
    kind: 'element',
    tag: name,
    ...own,
    ...attributesOf(node, name, forwardedControlState(node, name, builder), builder),
    properties: propertiesOf(node, builder),
    binding: bindingOf(node, name, builder),
    handlers: handlersOf(node, builder),
    ref: refOf(node),
  };
  const parts = [
    work.content,
    work.rawText,
    work.merged,
    work.binding,
    work.ref,
    ...work.attributes,
    ...work.properties,
    ...work.handlers,
  ];
  if (parts.some((part) => part !== undefined)) planner.add(node, work, builder, node.at);

  const hasSites = planner.sites.length > before;
  if (!context.inert && (context.inRegion || context.isMarked || hasSites))
    checkNesting(name, context.ancestors, node.at);
  if (name === 'table') markTableBodies(node.body, planner);
}

function contentOf(
  node: Element,
  name: string,
  builder: SiteBuilder,
): Pick<ElementSite, 'content' | 'editable' | 'rawText'> {
  const { context, planner } = builder;
  const isLive = (child: Element['body'][number]): child is Print =>
    child.kind === 'print' && planner.changes(child.value, context);
  const partition = (value: Code): ReturnType<SiteBuilder['used']> => {
    if (planner.changes(value, context)) planner.liveCode.add(value);
    return builder.used(value, context.scope);
  };
  const none = { content: undefined, editable: undefined, rawText: undefined };
  if (INERT.includes(name) || !node.body.some(isLive)) return none;

  const [only, ...others] = node.body;
  if (!isRawText(name)) {
    if (others.length > 0 || only?.kind !== 'print') return none;
    if (node.attributes.some((attribute) => attribute.name.toLowerCase() === 'contenteditable'))
      return { ...none, content: partition(only.value), editable: only.escaped ? 'text' : 'html' };
    // With `pretty`, a value on a line of its own has white space beside it.
    if (!only.inline || !only.escaped) return none;
    checkText(within(context.ancestors, name), only.value.at);
    return { ...none, content: partition(only.value) };
  }
  const rawText = node.body.map((child) => {
    if (child.kind === 'text') return child.value;
    if (child.kind === 'print' && child.escaped) return partition(child.value);
    throw liveMarkup(
      `A live \`${name}\` can hold only text and escaped values.`,
      'Compute the text in one expression.',
      node.at,
    );
  });
  return { ...none, rawText };
}

export function print(node: Print, context: PlanContext, planner: Planner): void {
  if (!planner.changes(node.value, context)) return;
  if (node.escaped) checkText(context.ancestors, node.value.at);
  const builder = planner.builder(context);
  planner.liveCode.add(node.value);
  const value = builder.used(node.value, context.scope);
  planner.add(node, { kind: 'print', value, escaped: node.escaped }, builder, node.value.at);
}
