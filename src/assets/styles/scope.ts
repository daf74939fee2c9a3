import type { AtRule, Container, Rule } from 'postcss';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { selectorParser, valueParser } from './postcss.ts';
import { ownClassesOf, scopeSelectors } from './scope-selector.ts';
import { originOf, type Sheet } from './sheet.ts';
import { unwrapGlobals } from './unwrap-global.ts';

/** A rule that matches only where the module's own elements have certain classes. */
export interface ScopedRule {
  /** For each of its selectors, those classes. */
  readonly selectors: readonly (readonly string[])[];
  readonly at: Position;
}

/**
 * Limits a sheet's rules to the elements that carry `attribute`. With none, it only unwraps `:global()`, so that
 * one partial can serve fences of both kinds.
 */
export function scopeSheet(sheet: Sheet, attribute: string | undefined): ScopedRule[] {
  const rules: ScopedRule[] = [];

  function visit(container: Container, weighed: boolean): void {
    container.each((node) => {
      if (node.type === 'rule') {
        const scoped = rewrite(node.selector, node, !weighed);
        if (scoped.text !== node.selector) node.selector = scoped.text;
        visit(node, weighed || scoped.weighed);
      } else if (node.type === 'atrule' && !node.name.toLowerCase().endsWith('keyframes')) {
        if (node.name.toLowerCase() === 'scope') rewriteScopeRule(node);
        visit(node, weighed);
      }
    });
  }

  /** In `@scope (root) to (limit)`, the limit only holds rules back, so any element may be one. */
  function rewriteScopeRule(rule: AtRule): void {
    const prelude = valueParser()(rule.params);
    const parts = prelude.nodes.map((node, index) => {
      const text = rule.params.slice(node.sourceIndex, node.sourceEndIndex);
      if (node.type !== 'function') return text;
      const selector = text.slice(node.value.length + 1, -1);
      return `${node.value}(${rewrite(index === 0 ? selector : `:global(${selector})`, rule, false).text})`;
    });
    rule.params = parts.join('');
  }

  function rewrite(selector: string, node: Rule | AtRule, weigh: boolean): { text: string; weighed: boolean } {
    if (attribute === undefined && !selector.includes(':global')) return { text: selector, weighed: false };
    try {
      const list = selectorParser()().astSync(selector);
      const weighed = attribute !== undefined && scopeSelectors(list, { attribute, styled: isStyled(node), weigh });
      const selectors = list.nodes.map(ownClassesOf);
      if (selectors.every((classes) => classes.length > 0)) rules.push({ selectors, at: originOf(sheet, node) });
      unwrapGlobals(list);
      return { text: list.toString(), weighed };
    } catch (cause) {
      throw new VengeanceError('STYLE_SELECTOR', {
        message: `The selector \`${selector}\` cannot be scoped. ${messageOf(cause)}`,
        fix: 'Correct the selector. To reach elements outside the module, write `:global(.name)`.',
        at: originOf(sheet, node),
        cause,
      });
    }
  }

  visit(sheet.root, false);
  return rules;
}

/** Whether declarations reach the rule's own element: directly, under an at-rule, or through `&` or `:scope`. */
function isStyled(rule: Rule | AtRule): boolean {
  return (rule.nodes ?? []).some((node) => {
    if (node.type === 'decl') return true;
    if (node.type === 'comment') return false;
    return (node.type === 'atrule' || endsInParent(node)) && isStyled(node);
  });
}

function endsInParent({ selector }: Rule): boolean {
  try {
    return selectorParser()()
      .astSync(selector)
      .nodes.some(({ nodes }) =>
        nodes
          .slice(nodes.findLastIndex((node) => node.type === 'combinator') + 1)
          .some((node) => node.type === 'nesting' || node.value === ':scope'),
      );
  } catch {
    // The nested rule reports its own selector, at its own position.
    return false;
  }
}
