import type { Edit, OpenDocument } from '../../../protocol/api.ts';
import type { FileId } from '../../../protocol/files.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { call } from '../api.ts';
import { inTurn } from '../document.ts';
import { editQuietly, keyIn } from '../inspector/edits.ts';
import { refuse, type Saving, type Suggestion, type TextSetting, type Typing } from '../inspector/setting.ts';
import { mapNodeId } from '../map-node-id.ts';
import { state } from '../state.ts';
import { changesFor, type Declarations, valueIn } from './changes.ts';
import type { RuleScope } from './conditions.ts';
import { GROUPS, OTHER, PROPERTY_NAMES, type Property, SPACING, sidesOf } from './properties.ts';
import type { WritableRule } from './selectors.ts';
import { hexOf, isColor, isMistaken, stepped, withUnits } from './values.ts';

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
  readonly target: WritableRule;
  readonly scope: RuleScope;
  readonly declarations: Declarations;
  readonly computed: Computed;
}

function declarationsOf({ rules }: OpenDocument, target: WritableRule, { under }: RuleScope): Declarations {
  const own = rules.filter((rule) => rule.selector === target.selector && rule.under === under);
  return Object.assign({}, ...own.map((rule) => rule.declarations));
}

/** `added` are properties that were asked for, and get a control although the rule does not set them yet. */
export function styleGroups(document: OpenDocument, aim: Omit<Rule, 'declarations'>, added: readonly string[]) {
  const declarations = declarationsOf(document, aim.target, aim.scope);
  const rule: Rule = { ...aim, declarations };
  const { computed } = aim;
  const display = `${declarations.display} ${computed.display}`;
  const applies = ({ name, needs }: Property): boolean =>
    !needs || name in declarations || added.includes(name) || needs.some((one) => display.includes(one));

  const others = [...new Set([...added, ...Object.keys(declarations)])]
    .filter((name) => !PROPERTY_NAMES.includes(name))
    .sort()
    .map((name): Property => ({ name, label: name, isWide: true, isColor: name.endsWith('color') }));

  return [...GROUPS, { title: OTHER, properties: others }].map(({ title, properties }) => ({
    title,
    isOpenEnded: title === OTHER,
    controls: properties.filter(applies).map((property) => controlOf(rule, property)),
    box: title === SPACING ? { margin: sideControls(rule, 'margin'), padding: sideControls(rule, 'padding') } : null,
  }));
}

async function write({ node, target, scope }: Rule, property: string, text: string, typing?: Typing): Saving {
  const { selector, newClass } = target;
  let mistake: string | undefined;
  // What is not CSS may be Sass, so the browser judges what it compiles to. The edit takes its turn after that.
  const judge = async (file: FileId): Promise<void> => {
    const edit = { type: 'setStyle', selector, property, ...scope, value: text } as const;
    const { css } = await call('tryStyle', { file, edit });
    if (css !== undefined && isMistaken(property, css)) mistake = css;
  };
  const on = typing?.on ?? state.document;
  // If the server cannot be reached, the edit says so.
  if (on && isMistaken(property, text)) inTurn(() => judge(on.file.id)).catch(() => {});

  const styleEdits = (declarations: Declarations): Edit[] =>
    changesFor(declarations, property, text).map(([property, value]) => ({
      type: 'setStyle',
      selector,
      property,
      ...scope,
      ...(value && { value }),
    }));
  const editsOn = (document: OpenDocument): Edit[] => {
    if (mistake !== undefined) return [];
    // An earlier edit that is still on its way may change the same shorthand, or move the node.
    if (!newClass || !text) return styleEdits(declarationsOf(document, target, scope));
    const id = mapNodeId(node.id, on?.nodes ?? [], document.nodes) ?? node.id;
    return [{ type: 'setClasses', node: id, classes: [...node.classes, newClass] }, ...styleEdits({})];
  };
  const problem = await editQuietly(editsOn, typing);
  return mistake === undefined ? problem : refuse(`This browser knows no \`${property}: ${mistake}\`.`);
}

function controlOf(rule: Rule, property: Property): StyleControl {
  const { declarations, computed } = rule;
  const { name, label, isWide, segments } = property;
  const placeholder = computed[name] ?? '';
  const value = valueIn(declarations, name);
  const color = isColor(value) ? value : placeholder;
  return {
    key: keyIn(rule.node, `${rule.target.selector} ${rule.scope.under} ${name}`),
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
