import type { AtRule, ChildNode, Container, Rule } from 'postcss';
import { selectorParser } from '../../../assets/styles/postcss.ts';
import { scopeAttribute } from '../../../assets/styles/scope-attribute.ts';
import { scopeSelectors } from '../../../assets/styles/scope-selector.ts';
import type { FenceView } from '../../protocol/module.ts';
import { withinOptionalFence } from '../module/drop-fence.ts';
import { setFence } from '../module/fence.ts';
import { editableLayout, fencesFor } from '../module/layout.ts';
import { hang, indentAt, indentUnit } from '../text/indentation.ts';
import { resolveSelectors } from './selectors.ts';
import { type EditableSheet, hasBraces, readSheet, spanOf } from './sheet.ts';
import { removeNode } from './splices.ts';
import { type SelectorSplit, type SideMatcher, splitSelector } from './split-selector.ts';

/** A rule that styles markup that moves, with all that is nested in it. */
interface Taken {
  readonly rule: Rule;
  readonly conditions: readonly AtRule[];
  readonly splits: readonly SelectorSplit[];
}

const CONDITIONS = ['media', 'supports', 'container', 'layer'];

/**
 * Copies the scoped rules for the markup that moves from the file `text` into the file `module`, and removes those that
 * have nothing left to style. What Sass makes of them cannot be told from here: `refuseRestyling` judges that.
 */
export function carryStyles(
  files: { readonly text: string; readonly module: string },
  filename: string,
  sidesOf: SideMatcher,
): { text: string; module: string } {
  let { text, module } = files;
  const sheets = fencesFor(editableLayout(text, filename), 'style')
    .map(({ view }) => view)
    .filter((fence) => fence.flags.includes('scoped') && hasBraces(fence))
    .map(readSheet)
    .filter(({ root }) => takenFrom(root, sidesOf).length > 0);
  for (const [index, sheet] of sheets.entries()) {
    module = setFence(module, '', { section: 'style', index, flags: sheet.fence.flags, text: copyOf(sheet, sidesOf) });
  }
  // From the last, since a fence that goes changes the indexes after it.
  for (const { fence } of sheets.toReversed()) {
    text = withinOptionalFence(text, filename, fence, () => remainderOf(fence, sidesOf));
  }
  return { text, module };
}

function takenFrom(
  { nodes = [] }: Container,
  sidesOf: SideMatcher,
  parents: readonly string[] = [],
  conditions: readonly AtRule[] = [],
): Taken[] {
  return nodes.flatMap((node) => {
    if (node.type === 'atrule' && CONDITIONS.includes(node.name))
      return takenFrom(node, sidesOf, parents, [...conditions, node]);
    const selectors = node.type === 'rule' ? resolveSelectors(node.selector, parents) : undefined;
    if (node.type !== 'rule' || !selectors) return [];
    const splits = selectors.map((selector) => splitSelector(scoped(selector), sidesOf));
    const isTaken = splits.some(({ moves }) => moves);
    return isTaken ? { rule: node, conditions, splits } : takenFrom(node, sidesOf, selectors, conditions);
  });
}

function scoped(selector: string): string {
  const list = selectorParser()().astSync(selector);
  scopeSelectors(list, { attribute: scopeAttribute(''), styled: true, weigh: true });
  return String(list);
}

function copyOf({ fence: { text }, root }: EditableSheet, sidesOf: SideMatcher): string {
  const unit = indentUnit(text);
  const rules = takenFrom(root, sidesOf).map(({ rule, conditions, splits }) => {
    const { start, end } = spanOf(rule);
    const body = text.slice(text.indexOf('{', start), end).replaceAll(`\n${indentAt(text, start)}`, '\n');
    const selectors = splits.flatMap(({ moves, carried }) => (moves ? carried : []));
    return conditions.reduceRight(
      (inner, { name, params }) => `@${name} ${params} {${hang(`\n${inner}`, unit)}\n}`,
      `${selectors.join(', ')} ${body}`,
    );
  });
  // From the last, since a mixin may need a variable above it.
  const needed: string[] = [];
  for (const node of root.nodes.toReversed()) {
    const name = nameDeclaredBy(node);
    const isNeeded = name !== undefined && [...needed, ...rules].some((code) => code.includes(name));
    if (isNeeded) needed.unshift(text.slice(spanOf(node).start, spanOf(node).end));
  }
  return [needed.join('\n'), ...rules].filter(Boolean).join('\n\n');
}

/** What stands in the code that uses it. With `@use … as *` that may be anything. */
function nameDeclaredBy(node: ChildNode): string | undefined {
  if (node.type === 'decl') return node.prop;
  if (node.type !== 'atrule') return undefined;
  if (node.name === 'mixin' || node.name === 'function') return node.params.split('(')[0]?.trim();
  if (node.name !== 'use') return undefined;
  const [, address = '', alias] = /^["']([^"']*)["'](?:\s+as\s+(\S+))?/.exec(node.params) ?? [];
  const [file = ''] = address.split(/[/:]/).reverse();
  return alias === '*' ? '' : `${alias ?? file.replace(/^_|\..*/g, '')}.`;
}

function remainderOf(fence: FenceView, sidesOf: SideMatcher): string {
  const spent = takenFrom(readSheet(fence).root, sidesOf).find(({ splits }) =>
    splits.every(({ moves, stays }) => moves && !stays),
  );
  if (!spent) return fence.text;
  const alone = spent.conditions.reduceRight<ChildNode>(
    (node, condition) => (node.parent === condition && condition.nodes?.length === 1 ? condition : node),
    spent.rule,
  );
  return remainderOf({ ...fence, text: removeNode(fence.text, alone) }, sidesOf);
}
