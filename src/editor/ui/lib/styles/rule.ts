import type { Document } from '../../../protocol/api.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { computedStyles, onPreviewShown } from '../canvas/computed.ts';
import { keyIn } from '../inspector/edits.ts';
import type { ChoiceSetting } from '../inspector/setting.ts';
import { state } from '../state.ts';
import { type Computed, styleGroups } from './controls.ts';
import { PROPERTY_NAMES } from './properties.ts';
import { type Target, targetsOf } from './selectors.ts';

/** The selector in use, and the node that it is for. It stays while edits add and remove rules. */
export interface Choice {
  node: string;
  selector: string;
}

/** What `m.styles.rule` shows. */
export function ruleView(document: Document, node: TemplateNode, choice: Choice, computed: Computed) {
  const key = keyIn(node, 'selector');
  const targets = targetsOf(document, node);
  const target =
    targets.find(({ selector }) => choice.node === key && selector === choice.selector) ?? (targets[0] as Target);
  const choose = async (selector: string) => void Object.assign(choice, { node: key, selector });
  choose(target.selector);

  const selector: ChoiceSetting = {
    key,
    label: 'Selector',
    value: target.selector,
    options: targets.map(({ selector, label }) => ({ value: selector, label })),
    save: choose,
  };
  return {
    selector,
    hint: target.newClass && 'The element gets this class with your first change.',
    line: document.rules.findLast((rule) => rule.selector === target.selector)?.line,
    groups: styleGroups(document, node, target, computed),
  };
}

/** For an effect: asks the preview about the selected element, now and each time that it is drawn. */
export function followComputed(show: (computed: Computed) => void): () => void {
  const { selected } = state;
  const ask = async (): Promise<void> => {
    const { values, variables } = await computedStyles(PROPERTY_NAMES);
    if (state.selected === selected) show({ ...values, ...variables });
  };
  queueMicrotask(ask);
  return onPreviewShown(ask);
}
