// Mail programs read `style` attributes, and only some read a `<style>` element. So a mail's CSS is cut in two:
//
//   p { color: red }                     goes into the `style` attribute of each `p`
//   a:hover { … }, @media … { p { … } }  stay in the head, since an attribute can't say them
//
// A `style` attribute outranks any rule, so what stays in the head is made `!important`, to apply as it does on a page.

import type { AtRule, Container, Declaration, Root, Rule } from 'postcss';
import { reachable } from '../../flow/reachable.ts';
import { SCOPE_ATTRIBUTE_PREFIX } from '../../html/markers.ts';
import { build } from '../esbuild/build.ts';
import { fitValuesToInliner, lowerValues } from './email-values.ts';
import { postcss, selectorParser, valueParser } from './postcss.ts';

export interface EmailCss {
  /** Plain rules, in the order of the cascade. */
  readonly forAttributes: string;
  readonly forHead: string;
  /** False where variables name each other in a circle, which the inliner would follow for ever. */
  readonly resolvesVariables: boolean;
}

/** The pseudo-classes that the HTML alone decides. Any other depends on the reader, or is a pseudo-element. */
const STRUCTURAL = /^:(?:root|empty|not|is|where|has|(?:first|last|only|nth|nth-last)-(?:child|of-type))$/i;

export function splitForEmail(css: string): EmailCss {
  const head = postcss().parse(withoutNesting(css));
  head.walkComments((comment) => void comment.remove());
  unwrapLayers(head);
  dropHostSelectors(head);
  lowerValues(head);

  const inlined = postcss().root();
  for (const rule of head.nodes.filter((node) => node.type === 'rule')) {
    const selectors = rule.selectors.filter(isStructural);
    if (selectors.length > 0) inlined.append(rule.clone({ selectors }));
    if (selectors.length === rule.selectors.length) rule.remove();
    else rule.selectors = rule.selectors.filter((selector) => !selectors.includes(selector));
  }
  head.walkRules(outrankAttributes);

  const reads = variableReads(inlined);
  const readBy = (name: string): string[] => reads.get(name) ?? [];
  const resolvesVariables = ![...reads].some(([name, direct]) => reachable(direct, readBy).has(name));
  // The inliner writes each variable's value in its place, and leaves none for the rules in the head to read.
  if (resolvesVariables) head.prepend(variableRules(inlined, reachable([...variablesIn(head)], readBy)));
  head.walkRules((rule) => {
    rule.selector = scopesAsClasses(rule.selector);
  });
  hoistImports(head);
  fitValuesToInliner(inlined.prepend(initialValues(head)));
  return { forAttributes: inlined.toString(), forHead: head.toString().trim(), resolvesVariables };
}

/** Neither the inliner nor a mail program reads nested rules, or a range such as `(width >= 40rem)`, or `inset`. */
function withoutNesting(css: string): string {
  const supported = { nesting: false, 'media-range': false, 'inset-property': false };
  const { code, errors } = build({ stdin: { contents: css, loader: 'css' }, supported, charset: 'utf8' });
  return errors.length > 0 ? css : code;
}

/** Nor do they know layers. Their rules go first, in the layers' order, since all other rules outrank them. */
function unwrapLayers(container: Container): void {
  const layers = (container.nodes ?? []).filter(
    (node): node is AtRule => node.type === 'atrule' && node.name === 'layer',
  );
  const order = layers.flatMap(({ params }) => postcss().list.comma(params));
  const blocks = layers.toSorted((a, b) => order.indexOf(a.params) - order.indexOf(b.params));
  for (const block of blocks) unwrapLayers(block);
  container.prepend(blocks.flatMap((block) => block.remove().nodes ?? []));
}

/** A mail has no shadow tree, and Tailwind repeats its whole theme for one. */
function dropHostSelectors(root: Root): void {
  root.walkRules(/:host/, (rule) => {
    rule.selectors = rule.selectors.filter((selector) => selector !== ':host');
    if (rule.selector === '') rule.remove();
  });
}

/** What `@property` gives a variable that no rule sets, as plain rules, which the inliner can read. */
function initialValues(root: Root): Rule[] {
  const inherited = postcss().rule({ selector: ':root' });
  const own = postcss().rule({ selector: '*' });
  root.walkAtRules('property', (rule) => {
    const settings = new Map<string, string>();
    rule.walkDecls(({ prop, value }) => void settings.set(prop, value));
    const value = settings.get('initial-value');
    // CSS allows no variable here, and one could close a circle.
    if (!value || variablesIn(postcss().decl({ prop: rule.params, value })).size > 0) return;
    (settings.get('inherits') === 'true' ? inherited : own).append({ prop: rule.params, value });
  });
  return [inherited, own].filter(({ nodes }) => nodes.length > 0);
}

function hoistImports(head: Root): void {
  head.prepend(head.nodes.filter((node) => node.type === 'atrule' && node.name === 'import'));
}

function isStructural(selector: string): boolean {
  let isDecided = true;
  selectorParser()((root) =>
    root.walkPseudos(({ value }) => {
      isDecided &&= STRUCTURAL.test(value);
    }),
  ).processSync(selector);
  return isDecided;
}

function outrankAttributes(rule: Rule): void {
  // In an animation's step, an important declaration is ignored.
  if (rule.parent?.type === 'atrule' && (rule.parent as AtRule).name.endsWith('keyframes')) return;
  rule.walkDecls((declaration) => {
    declaration.important = true;
  });
}

/** Gmail drops a rule with an attribute selector, so `[data-vg-1a2b]` becomes `.vg-1a2b`, which is as specific. */
function scopesAsClasses(selector: string): string {
  if (!selector.includes(SCOPE_ATTRIBUTE_PREFIX)) return selector;
  return selectorParser()((root) =>
    root.walkAttributes((node) => {
      if (!node.attribute.startsWith(SCOPE_ATTRIBUTE_PREFIX)) return;
      node.replaceWith(selectorParser().className({ value: node.attribute.slice('data-'.length) }));
    }),
  ).processSync(selector);
}

function variableRules(root: Root, names: ReadonlySet<string>): Rule[] {
  return root.nodes.flatMap((node) => {
    if (node.type !== 'rule') return [];
    const variables = node.nodes.filter((child) => child.type === 'decl' && names.has(child.prop));
    return variables.length > 0
      ? node
          .clone()
          .removeAll()
          .append(variables.map((one) => one.clone()))
      : [];
  });
}

/** The names that `var()` reads in a declaration, or in all of a sheet. */
function variablesIn(node: Declaration | Root): Set<string> {
  const names = new Set<string>();
  const read = ({ value }: Declaration): void => {
    valueParser()(value).walk((part) => {
      if (part.type === 'function' && part.value.toLowerCase() === 'var') names.add(part.nodes[0]?.value ?? '');
    });
  };
  if (node.type === 'decl') read(node);
  else node.walkDecls(read);
  return names;
}

/** By each variable, those that its values read. */
function variableReads(root: Root): Map<string, string[]> {
  const reads = new Map<string, string[]>();
  root.walkDecls(/^--/, (one) => void reads.set(one.prop, [...(reads.get(one.prop) ?? []), ...variablesIn(one)]));
  return reads;
}
