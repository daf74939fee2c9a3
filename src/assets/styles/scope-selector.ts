import type { Container, Node, Pseudo, Root, Selector } from 'postcss-selector-parser';
import { selectorParser } from './postcss.ts';

/** Simple selectors with no combinator between them, which all describe one element: `a.link:hover`. */
type Compound = Node[];

export interface ScopeRequest {
  readonly attribute: string;
  /** Whether the selector's own element gets declarations, as opposed to only holding nested rules. */
  readonly styled: boolean;
  /** Whether the attribute should count towards specificity. An enclosing rule may have counted it already. */
  readonly weigh: boolean;
}

const ALTERNATIVES = new Set([':is', ':where', ':matches']);
/** No template writes these elements, or, for `:scope`, an enclosing rule has limited them. */
const NEVER_SCOPED = /^(:root|:host|:host-context|:scope|::view-transition(-.+)?)$/;
/** How Vue and Angular reach outside a component. */
const OF_OTHER_TOOLS = new Set([':deep', ':slotted', '::v-deep', '::v-slotted', '::v-global', '::ng-deep']);
const PAGE_TAGS = new Set(['html', 'body']);

/**
 * Makes each compound of a selector ask for the attribute. It counts once a selector, and elsewhere stands in
 * `:where()`, so that a fence's rules rank among themselves as written. Tells whether it was counted in each.
 */
export function scopeSelectors(list: Root | Pseudo, request: ScopeRequest): boolean {
  return list.nodes.map((selector) => scopeSelector(selector, request, false)).every(Boolean);
}

/** With `subjectDone`, the last compound describes an element that the enclosing compound has dealt with. */
function scopeSelector(selector: Selector, request: ScopeRequest, subjectDone: boolean): boolean {
  const foreign = selector.nodes.find(({ type, value = '' }) => type === 'pseudo' && OF_OTHER_TOOLS.has(value));
  if (foreign) throw new Error(`\`${foreign.value}\` is not CSS, so a browser would drop the whole rule.`);
  let weighed = false;
  for (const [fromEnd, compound] of compoundsOf(selector).reverse().entries()) {
    const own = { ...request, styled: request.styled && fromEnd === 0, weigh: request.weigh && !weighed };
    if (scopeCompound(compound, own, subjectDone && fromEnd === 0)) weighed = true;
  }
  return weighed;
}

function scopeCompound(compound: Compound, request: ScopeRequest, done: boolean): boolean {
  const [first] = compound;
  if (!first) return false;
  const settled = done || isExempt(compound, request.styled);
  // In `:is(.a, :global(.b))`, each alternative decides for itself.
  if (!settled && compound.length === 1 && isAlternatives(first)) return scopeSelectors(first, request);

  for (const selector of compound.filter(isAlternatives).flatMap((pseudo) => pseudo.nodes)) {
    scopeSelector(selector, { ...request, weigh: false }, true);
  }
  if (!settled) addAttribute(compound, request);
  return !settled && request.weigh;
}

function isExempt(compound: Compound, styled: boolean): boolean {
  return compound.some((node, index) => {
    if (node.type === 'nesting') return true;
    // `body.dark .card` asks about the page. `body { … }` would change it, which only its own module may.
    if (node.type === 'tag') return !styled && PAGE_TAGS.has(node.value.toLowerCase());
    if (node.type !== 'pseudo') return false;
    if (NEVER_SCOPED.test(node.value.toLowerCase()) || (index === 0 && isGlobal(node))) return true;
    return isAlternatives(node) && node.nodes.every((inner) => isExempt(compoundsOf(inner).at(-1) ?? [], styled));
  });
}

/** Ahead of every pseudo-class, and so of any pseudo-element, however many colons it is written with. */
function addAttribute(compound: Compound, { attribute, weigh }: ScopeRequest): void {
  const added = selectorParser().string({ value: weigh ? `[${attribute}]` : `:where([${attribute}])` });
  const pseudo = compound.find((node) => node.type === 'pseudo');
  const neighbour = pseudo ?? (compound.at(-1) as Node);
  const side = pseudo ? 'before' : 'after';
  [added.spaces[side], neighbour.spaces[side]] = [neighbour.spaces[side], ''];
  const selector = neighbour.parent as Container;
  if (pseudo) selector.insertBefore(neighbour, added);
  else selector.insertAfter(neighbour, added);
}

/** The classes that a selector, once scoped, asks of the module's own elements. */
export function ownClassesOf(selector: Selector): string[] {
  // `addAttribute` adds the only bare text that a compound can hold.
  const own = compoundsOf(selector).filter((compound) => compound.some(({ type }) => type === 'string'));
  return own.flat().flatMap((node) => (node.type === 'class' ? node.value : []));
}

function compoundsOf(selector: Selector): Compound[] {
  const compounds: Compound[] = [[]];
  for (const node of selector.nodes) {
    if (node.type === 'combinator') compounds.push([]);
    else if (node.type !== 'comment') compounds.at(-1)?.push(node);
  }
  return compounds;
}

function isAlternatives(node: Node): node is Pseudo {
  return node.type === 'pseudo' && ALTERNATIVES.has(node.value.toLowerCase());
}

export function isGlobal(node: Node): boolean {
  return node.type === 'pseudo' && node.value === ':global';
}
