import type { OpenDocument } from '../../../protocol/api.ts';
import type { StyleRule } from '../../../protocol/module.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { computedStyles, onPreviewShown } from '../canvas/computed.ts';
import { keyIn } from '../inspector/edits.ts';
import { type ChoiceSetting, refuse, suggesting, type TextSetting } from '../inspector/setting.ts';
import { state } from '../state.ts';
import { offersFor, overrides, scopeOf, usualAt } from './conditions.ts';
import { type Computed, styleGroups } from './controls.ts';
import { PROPERTY_NAMES } from './properties.ts';
import { targetsOf, type WritableRule } from './selectors.ts';

/** What was chosen for a node. It stays while edits add and remove rules. */
export interface RuleChoice {
  node: string;
  selector: string;
  /** The properties that were asked for by name. */
  added: string[];
  /** A condition's head, or nothing for none. It holds for one file, at one width of the canvas. */
  condition: { head: string; file: string; width: string } | null;
}

/** What `m.styles.rule` shows. */
export function ruleView(document: OpenDocument, node: TemplateNode, choice: RuleChoice, computed: Computed) {
  const key = keyIn(node, 'selector');
  const targets = targetsOf(document, node);
  const target =
    targets.find(({ selector }) => choice.node === key && selector === choice.selector) ?? (targets[0] as WritableRule);
  if (choice.node !== key) choice.added = [];
  const choose = async (selector: string) => void Object.assign(choice, { node: key, selector });
  choose(target.selector);

  const selector: ChoiceSetting = {
    key,
    label: 'Selector',
    value: target.selector,
    options: targets.map(({ selector, label }) => ({ value: selector, label })),
    save: choose,
  };
  const own = document.rules.filter((rule) => rule.selector === target.selector);
  const { condition, scope } = conditionView(document, own, choice);
  const overriding = own.filter(({ under }) => under !== scope.under && overrides(document, under, scope));
  return {
    selector,
    condition,
    hint: target.newClass && 'The element gets this class with your first change.',
    conditionHint: overriding[0] && `At this width, \`${overriding[0].under}\` overrides ${namesIn(overriding[0])}.`,
    line: own.findLast(({ under }) => under === scope.under)?.line,
    groups: styleGroups(document, { node, target, scope, computed }, choice.added),
  };
}

const namesIn = ({ declarations }: StyleRule): string => Object.keys(declarations).join(', ') || 'some of this';

function conditionView(document: OpenDocument, own: readonly StyleRule[], choice: RuleChoice) {
  const offers = offersFor(document);
  const { condition: chosen } = choice;
  const isChosen = chosen?.file === document.file.id && chosen.width === state.width;
  const head = isChosen ? chosen.head : usualAt(state.width, offers, own);
  const offer = offers.find((one) => one.head === head);
  const condition: ChoiceSetting = {
    key: `${document.file.id} condition`,
    label: 'Applies to',
    value: offer?.head ?? '',
    options: [{ value: '', label: 'All widths' }, ...offers.map(({ head, label }) => ({ value: head, label }))],
    async save(head) {
      const widths = offers.find((one) => one.head === head)?.widths ?? [];
      // So that the canvas shows what the controls change.
      if (!widths.includes(state.width)) state.width = widths.at(-1) ?? state.width;
      choice.condition = { head, file: document.file.id, width: state.width };
      return undefined;
    },
  };
  return { condition, scope: scopeOf(offer, offers) };
}

/** The box that gives any property a control. `shown` is told the property's name. */
export function propertyAdder(node: TemplateNode, choice: RuleChoice, shown: (name: string) => void): TextSetting {
  return {
    key: keyIn(node, 'property'),
    label: 'Add a property',
    placeholder: 'Add a property…',
    value: '',
    waits: true,
    suggestions: suggesting(knownProperties()),
    async save(typed) {
      const name = typed.trim().startsWith('--') ? typed.trim() : typed.trim().toLowerCase();
      if (name === '') return undefined;
      if (!CSS.supports(name, 'inherit')) return refuse(`This browser knows no property \`${name}\`.`);
      choice.added.push(name);
      shown(name);
      return undefined;
    },
  };
}

/** Shorthands too, which computed styles do not list. */
function knownProperties(): string[] {
  const names = Object.keys(document.body.style).map((key) =>
    key.replace(/[A-Z]/g, (upper) => `-${upper.toLowerCase()}`),
  );
  return names.filter((name) => CSS.supports(name, 'inherit')).sort((a, b) => a.length - b.length);
}

/** For an effect: asks the preview about the selected element, now and each time that it is drawn. */
export function followComputed(show: (computed: Computed) => void): () => void {
  const { selected, width } = state;
  const ask = async (): Promise<void> => {
    const { values, variables } = await computedStyles(PROPERTY_NAMES);
    if (state.selected === selected && state.width === width) show({ ...values, ...variables });
  };
  // After a change of width, the page has to be laid out first.
  requestAnimationFrame(() => requestAnimationFrame(ask));
  return onPreviewShown(ask);
}
