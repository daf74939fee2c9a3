// A framework has thousands of rules, and a mail uses a few. Gmail cuts off a large mail, and the inliner takes time
// for each rule. The classes of a mail are known only when it is rendered, so the rules that depend on one are listed.

import type { AtRule, ChildNode } from 'postcss';
import { postcss, selectorParser } from '../../assets/styles/postcss.ts';
import { SCOPE_ATTRIBUTE_PREFIX } from '../../html/markers.ts';
import type { ClassRule } from '../../render/email.ts';

const SCOPE_CLASS_PREFIX = SCOPE_ATTRIBUTE_PREFIX.slice('data-'.length);

/** In the order of the text, so an at-rule comes before the rules within it. */
export function classRulesOf(css: string): ClassRule[] {
  const rules: ClassRule[] = [];
  postcss()
    .parse(css)
    .walk((node) => {
      const classes = classesNeededBy(node);
      const { start, end } = node.source ?? {};
      if (classes && start && end) rules.push([start.offset - (node.raws.before ?? '').length, end.offset, classes]);
    });
  return rules;
}

/** One of these sets must be in the mail for the node to have an effect. None are given if it may have one anyway. */
function classesNeededBy(node: ChildNode): string[][] | undefined {
  let sets: string[][] = [];
  // A step of an animation, such as `12.5%`, would be read as a selector with a class.
  const isStep = node.parent?.type === 'atrule' && (node.parent as AtRule).name.endsWith('keyframes');
  if (node.type === 'rule' && !isStep) sets = node.selectors.map(classesNearSubject);
  else if (node.type === 'atrule') sets = node.nodes?.flatMap((child) => classesNeededBy(child) ?? [[]]) ?? [];
  if (sets.length === 0 || sets.some((set) => set.length === 0)) return undefined;
  return [...new Map(sets.map((set) => [set.join(' '), set])).values()];
}

/**
 * The classes of the styled element, and of the parents and siblings that the selector ties to it, as in `.row > *`.
 * Those of further ancestors may be added by the mail program.
 */
function classesNearSubject(selector: string): string[] {
  const { nodes } = selectorParser()().astSync(selector).first;
  const near = nodes.slice(nodes.findLastIndex(({ type, value }) => type === 'combinator' && !value.trim()) + 1);
  return near.flatMap(({ type, value }) => (type === 'class' && !value.startsWith(SCOPE_CLASS_PREFIX) ? value : []));
}
