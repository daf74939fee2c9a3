import type { Document, Edit } from '../../../protocol/api.ts';
import type { Problem } from '../../../protocol/files.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { editQuietly, keyIn } from '../inspector/edits.ts';
import type { Suggestion, TextSetting, Typing } from '../inspector/setting.ts';
import { changesFor, type Declarations, valueIn } from './changes.ts';
import { GROUPS, type Property, SPACING, sidesOf } from './properties.ts';
import type { Target } from './selectors.ts';
import { hexOf, isColor, stepped, withUnits } from './values.ts';

/** What the preview has for the selected element: the computed properties, and the CSS variables that reach it. */
export type Computed = Readonly<Record<string, string>>;

/** What `m.styles.property` shows. */
export interface StyleControl extends TextSetting {
  readonly name: string;
  readonly isWide: boolean | undefined;
  readonly segments: Property['segments'];
  readonly swatch: { readonly color: string; readonly hex: string } | undefined;
}

interface Rule {
  readonly node: TemplateNode;
  readonly target: Target;
  readonly declarations: Declarations;
  readonly computed: Computed;
}

function declarationsOf({ rules }: Document, target: Target): Declarations {
  return Object.assign(
    {},
    ...rules.filter(({ selector }) => selector === target.selector).map((rule) => rule.declarations),
  );
}

export function styleGroups(document: Document, node: TemplateNode, target: Target, computed: Computed) {
  const declarations = declarationsOf(document, target);
  const rule: Rule = { node, target, declarations, computed };
  const display = `${declarations.display} ${computed.display}`;
  const applies = ({ name, needs }: Property): boolean =>
    !needs || name in declarations || needs.some((one) => display.includes(one));

  return GROUPS.map(({ title, properties }) => ({
    title,
    controls: properties.filter(applies).map((property) => controlOf(rule, property)),
    box: title === SPACING ? { margin: sideControls(rule, 'margin'), padding: sideControls(rule, 'padding') } : null,
  }));
}

function write({ node, target }: Rule, property: string, text: string, typing?: Typing): Promise<Problem | undefined> {
  const { selector, newClass } = target;
  const styleEdits = (declarations: Declarations): Edit[] =>
    changesFor(declarations, property, text).map(([property, value]) => ({
      type: 'setStyle',
      selector,
      property,
      ...(value && { value }),
    }));
  if (newClass && text) {
    return editQuietly(
      [{ type: 'setClasses', node: node.id, classes: [...node.classes, newClass] }, ...styleEdits({})],
      typing,
    );
  }
  // An earlier edit that is still on its way may change the same shorthand.
  return editQuietly((document) => styleEdits(declarationsOf(document, target)), typing);
}

function controlOf(rule: Rule, property: Property): StyleControl {
  const { declarations, computed } = rule;
  const { name, label, isWide, segments } = property;
  const placeholder = computed[name] ?? '';
  const value = valueIn(declarations, name);
  const color = isColor(value) ? value : placeholder;
  return {
    key: keyIn(rule.node, `${rule.target.selector} ${name}`),
    name,
    label,
    value,
    placeholder,
    isWide: isWide || segments !== undefined,
    segments,
    swatch: property.isColor ? { color, hex: hexOf(color) } : undefined,
    suggestions: () => suggestionsFor(property, computed),
    step: (text, by, caret) => stepped(name, text || placeholder, by, caret),
    save: (text, typing) => write(rule, name, withUnits(name, text.trim()), typing),
  };
}

function suggestionsFor(property: Property, computed: Computed): Suggestion[] {
  const suits = (value: string): boolean =>
    property.isColor ? isColor(value) : !isColor(value) && CSS.supports(property.name, value);
  const variables = Object.entries(computed)
    .filter(([name, value]) => name.startsWith('--') && suits(value))
    .sort(([one], [other]) => one.localeCompare(other))
    .map(([name, value]) => ({ text: `var(${name})`, detail: value, color: property.isColor ? value : undefined }));
  const keywords = (property.keywords ?? []).map((text) => ({ text }));
  return property.isColor ? [...variables, ...keywords] : [...keywords, ...variables];
}

/** There is room for only a few digits. */
function sideControls(rule: Rule, box: string): StyleControl[] {
  return sidesOf(box)
    .map((property) => controlOf(rule, property))
    .map((control) => ({ ...control, placeholder: control.placeholder?.replace(/(\.\d*)?px$/, '') }));
}
