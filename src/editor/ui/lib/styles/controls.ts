import type { Document, Edit } from '../../../protocol/api.ts';
import type { Problem } from '../../../protocol/files.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { editQuietly, keyIn } from '../inspector/edits.ts';
import type { Suggestion, TextSetting, Typing } from '../inspector/setting.ts';
import { GROUPS, type Property, SPACING, sidesOf } from './properties.ts';
import type { Target } from './selectors.ts';
import { hexOf, isColor, shorthandOf, sidesIn, stepped } from './values.ts';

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
  readonly declarations: Readonly<Record<string, string>>;
  readonly computed: Computed;
}

type Change = readonly [property: string, value: string];

export function styleGroups(document: Document, node: TemplateNode, target: Target, computed: Computed) {
  const written = document.rules.filter(({ selector }) => selector === target.selector);
  const declarations = Object.assign({}, ...written.map((one) => one.declarations));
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

function write({ node, target }: Rule, changes: readonly Change[], typing?: Typing): Promise<Problem | undefined> {
  const { selector, newClass } = target;
  const edits = changes.map(
    ([property, value]): Edit => ({ type: 'setStyle', selector, property, ...(value && { value }) }),
  );
  if (newClass && changes.some(([, value]) => value)) {
    edits.unshift({ type: 'setClasses', node: node.id, classes: [...node.classes, newClass] });
  }
  return editQuietly(edits, typing);
}

/** A new shorthand comes last in its rule, where it would undo these. */
function longhandsOf({ declarations }: Rule, name: string): Change[] {
  const isLonghand = (other: string): boolean => other.startsWith(`${name}-`) && !other.endsWith('radius');
  return name in declarations ? [] : Object.entries(declarations).filter(([other]) => isLonghand(other));
}

function controlOf(rule: Rule, property: Property): StyleControl {
  const { declarations, computed } = rule;
  const { label, isWide, segments, shorthand = '' } = property;
  const name = !(property.name in declarations) && shorthand in declarations ? shorthand : property.name;
  const placeholder = computed[property.name] ?? '';
  const value = declarations[name] ?? '';
  const color = isColor(value) ? value : placeholder;
  return {
    key: keyIn(rule.node, `${rule.target.selector} ${property.name}`),
    name: property.name,
    label,
    value,
    placeholder,
    isWide: isWide || segments !== undefined,
    segments,
    swatch: property.isColor ? { color, hex: hexOf(color) } : undefined,
    suggestions: () => suggestionsFor(property, computed),
    step: (text, by, caret) => stepped(name, text || placeholder, by, caret),
    save(text, typing) {
      const moved = text.trim() ? longhandsOf(rule, name) : [];
      const again = moved.flatMap((change): Change[] => [[change[0], ''], change]);
      return write(rule, [[name, text.trim()], ...again], typing);
    },
  };
}

function suggestionsFor(property: Property, computed: Computed): Suggestion[] {
  const suits = (value: string): boolean =>
    property.isColor ? isColor(value) : !isColor(value) && CSS.supports(property.name, value);
  const variables = Object.entries(computed)
    .filter(([name, value]) => name.startsWith('--') && suits(value))
    .map(([name, value]) => ({ text: `var(${name})`, detail: value, color: property.isColor ? value : undefined }));
  const keywords = (property.keywords ?? []).map((text) => ({ text }));
  return property.isColor ? [...variables, ...keywords] : [...keywords, ...variables];
}

/** A side that a plain shorthand sets is changed there. Any other has its own declaration. */
function sideControls(rule: Rule, box: string): StyleControl[] {
  const sides = sidesIn(rule.declarations[box]);
  const properties = sidesOf(box);
  return properties.map((property, index) => {
    const control = controlOf(rule, property);
    const short = { ...control, placeholder: control.placeholder?.replace(/(\.\d*)?px$/, '') };
    if (!sides || property.name in rule.declarations) return short;

    const save: TextSetting['save'] = (typed, typing) => {
      const text = typed.trim();
      if (sidesIn(text) && !text.includes(' '))
        return write(rule, [[box, shorthandOf(sides.with(index, text))]], typing);
      if (text) return control.save(text, typing);
      const kept = properties
        .map(({ name }, at): Change => [name, sides[at] ?? ''])
        .filter(([name]) => name !== property.name && !(name in rule.declarations));
      return write(rule, [...kept, [box, '']], typing);
    };
    return { ...short, value: sides[index] ?? '', save };
  });
}
