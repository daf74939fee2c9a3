import { isDeepStrictEqual } from 'node:util';
import { ifSound } from '../../../diagnostics/outcome.ts';
import type { ModuleEdit } from '../../protocol/module.ts';
import { withinOptionalFence } from '../module/drop-fence.ts';
import { withinFence } from '../module/fence.ts';
import { editableLayout, fencesFor } from '../module/layout.ts';
import { refuse } from '../refuse.ts';
import { checkCondition, checkedSelector, checkedValue, checkPlainCss, checkProperty } from './check.ts';
import { withoutBraces } from './indented.ts';
import { homeOf, type NewRule, placeFor } from './place.ts';
import { conditionOf, type EditableSheet, propertyName, readSheet, sheetOf, valueIn } from './sheet.ts';
import { addDeclaration, addRule, removeNode, replaceValue } from './splices.ts';

interface Target extends NewRule {
  readonly property: string;
}

export function setStyle(text: string, filename: string, edit: Extract<ModuleEdit, { type: 'setStyle' }>): string {
  const { under, narrower = [] } = edit;
  checkProperty(edit.property);
  if (under !== undefined) checkCondition(under);
  const target = { selector: checkedSelector(edit.selector), property: propertyName(edit.property), under, narrower };
  const value = edit.value?.trim() ? checkedValue(edit.value) : undefined;
  const fences = fencesFor(editableLayout(text, filename), 'style').map(({ view }) => view);
  const sheets = fences.flatMap((fence) => sheetOf(fence) ?? []);
  if (fences[0] && sheets.length === 0) {
    const message = `The controls cannot change this Style, which is in \`${fences[0].language}\`.`;
    refuse(message, 'Make the change in the code, or add an `scss` fence for the controls to use.');
  }

  const save = (file: string, sheet: EditableSheet, changed: string): string => {
    const { language } = sheet.fence;
    if (language === 'css' && value !== undefined) checkPlainCss(value, under);
    const code = language === 'sass' ? withoutBraces(changed) : changed;
    checkResult(sheet, code, target, value);
    return withinOptionalFence(file, filename, sheet.fence, () => code);
  };
  // From the last, since a fence that goes changes the indexes after it.
  if (value === undefined) return sheets.reduceRight((file, sheet) => save(file, sheet, without(sheet, target)), text);
  const found = changeOf(sheets, target, value);
  if (found) return save(text, ...found);
  const newFence = { section: 'style', index: fences.length } as const;
  return withinFence(text, filename, newFence, (_, fence) => withRule(readSheet(fence), target, value));
}

function rulesOf({ rules }: EditableSheet, { selector, under }: Target) {
  return rules.filter((rule) => rule.selector === selector && rule.under === under);
}

function declarationsOf(sheet: EditableSheet, target: Target) {
  const own = rulesOf(sheet, target).flatMap((rule) => rule.declarations);
  return own.filter(({ prop }) => propertyName(prop) === target.property);
}

function without(sheet: EditableSheet, target: Target): string {
  const [declaration] = declarationsOf(sheet, target);
  if (!declaration) return sheet.fence.text;
  return without(readSheet({ ...sheet.fence, text: removeNode(sheet.fence.text, declaration, target.under) }), target);
}

/** The least change: to the declaration that wins, else to the last rule, else a new rule. */
function changeOf(
  sheets: readonly EditableSheet[],
  target: Target,
  value: string,
): [EditableSheet, string] | undefined {
  const declared = sheets.flatMap((sheet) => declarationsOf(sheet, target).map((node) => ({ sheet, node })));
  const winner = declared.findLast(({ node }) => node.important) ?? declared.at(-1);
  if (winner) return [winner.sheet, replaceValue(winner.sheet.fence.text, winner.node, value)];

  const own = sheets.flatMap((sheet) => rulesOf(sheet, target).map((rule) => ({ sheet, rule }))).at(-1);
  if (own) return [own.sheet, addDeclaration(own.sheet.fence.text, own.rule, target.property, value)];
  const home = homeOf(sheets, target.selector);
  return home && [home, withRule(home, target, value)];
}

function withRule(sheet: EditableSheet, target: Target, value: string): string {
  return addRule(sheet, placeFor(sheet, target), `${target.property}: ${value};`);
}

function checkResult(before: EditableSheet, code: string, target: Target, value: string | undefined): void {
  const after = ifSound(() => sheetOf({ ...before.fence, text: code }));
  const values = after ? declarationsOf(after, target).map(valueIn) : [];
  const isDone = value === undefined ? values.length === 0 : values.includes(value);
  if (after && isDone && isDeepStrictEqual(allBut(before, target), allBut(after, target))) return;
  refuse(`\`${target.property}\` cannot be changed here without changing more.`, 'Make the change in the code.');
}

/** Every declaration, comment and at-rule but the target and its condition. */
function allBut(sheet: EditableSheet, target: Target): string[] {
  const skipped = new Set(declarationsOf(sheet, target));
  const found: string[] = [];
  sheet.root.walk((node) => {
    if (node.type === 'comment') found.push(node.text);
    else if (node.type === 'atrule' && (!target.under || conditionOf(node) !== target.under))
      found.push(`@${node.name} ${node.params}`);
    else if (node.type === 'decl' && !skipped.has(node)) found.push(`${node.prop}: ${valueIn(node)}`);
  });
  return found;
}
