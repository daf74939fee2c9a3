import { isDeepStrictEqual } from 'node:util';
import { ifSound } from '../../../diagnostics/outcome.ts';
import type { ModuleEdit } from '../../protocol/module.ts';
import { withinOptionalFence } from '../module/drop-fence.ts';
import { withinFence } from '../module/fence.ts';
import { editableLayout, fencesFor } from '../module/layout.ts';
import { refuse } from '../refuse.ts';
import { checkedSelector, checkedValue, checkProperty } from './check.ts';
import { nestedIn } from './selectors.ts';
import { hasBraces, propertyName, readSheet, type Sheet, valueIn } from './sheet.ts';
import { addDeclaration, addNestedRule, addTopRule, removeNode, replaceValue } from './splices.ts';

interface Target {
  readonly selector: string;
  readonly property: string;
}

export function setStyle(text: string, filename: string, edit: Extract<ModuleEdit, { type: 'setStyle' }>): string {
  checkProperty(edit.property);
  const target = { selector: checkedSelector(edit.selector), property: propertyName(edit.property) };
  const value = edit.value?.trim() ? checkedValue(edit.value) : undefined;
  const fences = fencesFor(editableLayout(text, filename), 'style').map(({ view }) => view);
  const sheets = fences.filter(hasBraces).map(readSheet);
  if (fences[0] && sheets.length === 0) {
    const message = `This Style is in \`${fences[0].language}\`, and the controls change only \`scss\` and \`css\`.`;
    refuse(message, 'Make the change in the code, or add an `scss` fence for the controls to use.');
  }

  const save = (file: string, sheet: Sheet, code: string): string => {
    checkResult(sheet, code, target, value);
    return withinOptionalFence(file, filename, 'style', sheet.fence.index, () => code);
  };
  // From the last, since a fence that goes changes the indexes after it.
  if (value === undefined) return sheets.reduceRight((file, sheet) => save(file, sheet, without(sheet, target)), text);
  const found = changeOf(sheets, target, value);
  if (found) return save(text, ...found);
  return withinFence(text, filename, 'style', fences.length, (_, fence) =>
    addTopRule(readSheet(fence), target.selector, `${target.property}: ${value};`),
  );
}

function declarationsOf({ rules }: Sheet, { selector, property }: Target) {
  const own = rules.filter((rule) => rule.selector === selector).flatMap((rule) => rule.declarations);
  return own.filter(({ prop }) => propertyName(prop) === property);
}

function without(sheet: Sheet, target: Target): string {
  const [declaration] = declarationsOf(sheet, target);
  if (!declaration) return sheet.fence.text;
  return without(readSheet({ ...sheet.fence, text: removeNode(sheet.fence.text, declaration) }), target);
}

/** The least change: to the declaration that wins, else to the last rule, else to the nearest rule around it. */
function changeOf(sheets: readonly Sheet[], target: Target, value: string): [Sheet, string] | undefined {
  const { selector, property } = target;
  const declared = sheets.flatMap((sheet) => declarationsOf(sheet, target).map((node) => ({ sheet, node })));
  const winner = declared.findLast(({ node }) => node.important) ?? declared.at(-1);
  if (winner) return [winner.sheet, replaceValue(winner.sheet.fence.text, winner.node, value)];

  const rules = sheets.flatMap((sheet) => sheet.rules.map((rule) => ({ sheet, ...rule })));
  const own = rules.findLast((rule) => rule.selector === selector);
  if (own) return [own.sheet, addDeclaration(own.sheet, own.node, property, value)];

  const declaration = `${property}: ${value};`;
  const parents = rules.filter((rule) => rule.selectors.length === 1 && !selector.includes(','));
  for (const { sheet, node, selector: outer } of parents.sort((a, b) => b.selector.length - a.selector.length)) {
    const inner = nestedIn(outer, selector);
    if (inner === undefined) continue;
    if (sheet.fence.language === 'css') return [sheet, addTopRule(sheet, selector, declaration)];
    return [sheet, addNestedRule(sheet.fence.text, node, inner, declaration)];
  }
  // In a fence that is not scoped, a new rule for `h2` would style the whole site.
  const scoped = sheets.findLast(({ fence }) => fence.flags.includes('scoped'));
  return scoped && [scoped, addTopRule(scoped, selector, declaration)];
}

function checkResult(before: Sheet, code: string, target: Target, value: string | undefined): void {
  const after = ifSound(() => readSheet({ ...before.fence, text: code }));
  const values = after ? declarationsOf(after, target).map(valueIn) : [];
  const isDone = value === undefined ? values.length === 0 : values.includes(value);
  if (after && isDone && isDeepStrictEqual(allBut(before, target), allBut(after, target))) return;
  refuse(`\`${target.property}\` cannot be changed here without changing more.`, 'Make the change in the code.');
}

/** Every declaration, comment and at-rule but the target. */
function allBut(sheet: Sheet, target: Target): string[] {
  const skipped = new Set(declarationsOf(sheet, target));
  const found: string[] = [];
  sheet.root.walk((node) => {
    if (node.type === 'comment') found.push(node.text);
    else if (node.type === 'atrule') found.push(`@${node.name} ${node.params}`);
    else if (node.type === 'decl' && !skipped.has(node)) found.push(`${node.prop}: ${valueIn(node)}`);
  });
  return found;
}
