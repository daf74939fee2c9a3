import type { ChildNode, Container, Node } from 'postcss';
import { nestedIn } from './selectors.ts';
import { conditionOf, type EditableSheet, type SheetRule, spanOf } from './sheet.ts';

/** A rule that is not there yet. */
export interface NewRule {
  readonly selector: string;
  readonly under: string | undefined;
  /** The conditions whose rules must win over it. */
  readonly narrower: readonly string[];
}

export interface RulePosition {
  readonly container: Container;
  /** The child that it goes before. With none, it goes last. */
  readonly next: ChildNode | undefined;
  /** What opens each of its blocks, from the outermost. */
  readonly heads: readonly string[];
}

/** The fence that styles this selector, or else the nearest one around it. */
export function homeOf(sheets: readonly EditableSheet[], selector: string): EditableSheet | undefined {
  const own = sheets.findLast(({ rules }) => rules.some((rule) => rule.selector === selector));
  const allRules = sheets.flatMap(({ rules }) => rules);
  const [nearest] = parentsOf(allRules, selector);
  const around = sheets.find(({ rules }) => nearest && rules.includes(nearest.rule));
  // In a fence that is not scoped, a new rule for `h2` would style the whole site.
  return own ?? around ?? sheets.findLast(({ fence }) => fence.flags.includes('scoped'));
}

/** Where one would type the rule: after those that it must override, and before those that must override it. */
export function placeFor(sheet: EditableSheet, wanted: NewRule): RulePosition {
  const { selector, under, narrower } = wanted;
  const own = sheet.rules.filter((rule) => rule.selector === selector);
  const later = own.filter((rule) => rule.under && (under === undefined || narrower.includes(rule.under)));
  const earlier = own.filter((rule) => !later.includes(rule)).flatMap(({ declarations }) => declarations);

  const places = containersFor(sheet, wanted).map(([container, ...heads]): RulePosition => {
    const nodes = container.nodes ?? [];
    const yieldsTo = (node: ChildNode): boolean => {
      const condition = conditionOf(node);
      return condition !== undefined && (under === undefined || narrower.includes(condition));
    };
    // Conditions that end a block stay at its end.
    const ending = nodes.slice(nodes.findLastIndex((node) => node.type !== 'comment' && !yieldsTo(node)) + 1);
    const next = nodes.find((node) => later.some((rule) => holds(node, rule.node))) ?? ending.find(yieldsTo);
    return { container, next, heads };
  });
  const isInOrder = ({ container, next }: RulePosition): boolean => {
    const offset = next ? spanOf(next).start : container.type === 'root' ? Infinity : spanOf(container).end;
    return (
      earlier.every((node) => spanOf(node).end <= offset) && later.every(({ node }) => spanOf(node).start >= offset)
    );
  };
  return places.find(isInOrder) ?? (places.at(-1) as RulePosition);
}

type Way = readonly [container: Container, ...heads: string[]];

/** The likeliest first. The last is the top of the fence. */
function containersFor({ fence, root, rules }: EditableSheet, { selector, under }: NewRule): Way[] {
  // A rule that is written on one line has no room for another.
  const roomy = rules.filter(({ node }) => node.source?.start?.line !== node.source?.end?.line);
  const nesting = fence.language === 'css' ? [] : roomy;
  const within = (condition: string | undefined, ...heads: string[]): Way[] =>
    parentsOf(nesting, selector)
      .filter(({ rule }) => rule.under === condition)
      .map(({ rule, inner }) => [rule.node, inner, ...heads]);
  if (under === undefined) return [...within(undefined), [root, selector]];

  const blocks = root.nodes.filter((node) => conditionOf(node) === under).reverse() as Container[];
  const existing = blocks.map((block): Way => [block, selector]);
  const keepsConditionsApart =
    root.nodes.some(conditionOf) && !rules.some(({ node }) => node.type === 'atrule' && conditionOf(node));
  if (fence.language === 'css' || keepsConditionsApart) return [...within(under), ...existing, [root, under, selector]];

  const own = rules.filter((rule) => rule.selector === selector && rule.under === undefined).reverse();
  return [
    ...existing,
    ...own.map(({ node }): Way => [node, under]),
    ...within(undefined, under),
    own.length > 0 ? [root, under, selector] : [root, selector, under],
  ];
}

/** The rules in which the selector can nest, from the nearest. */
function parentsOf(rules: readonly SheetRule[], selector: string): { rule: SheetRule; inner: string }[] {
  return rules
    .filter((rule) => rule.selectors.length === 1 && !selector.includes(','))
    .sort((a, b) => b.selector.length - a.selector.length)
    .flatMap((rule) => {
      const inner = nestedIn(rule.selector, selector);
      return inner === undefined ? [] : [{ rule, inner }];
    });
}

function holds(outer: Node, inner: Node | undefined): boolean {
  return inner !== undefined && (inner === outer || holds(outer, inner.parent));
}
