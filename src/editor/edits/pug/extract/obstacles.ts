import type { AnyNode } from 'acorn';
import { tryExpression } from '../../../../compiler/javascript.ts';
import { isBinding } from '../../../../html/names.ts';
import { refuse } from '../../refuse.ts';
import { called, isSilentComment, lineage, type SyntaxNode, stepsOfType, within } from '../syntax/node.ts';
import { wouldJoin } from '../syntax/runs.ts';
import type { EditableTemplate } from '../syntax/template.ts';

export const LEAVE_OUT = 'Leave it out of the selection.';

/** The `aria-*` attributes that never take `true` or `false`. */
const ARIA_TEXT =
  /^aria-(?:.*label|labelledby|describedby|.*description|controls|owns|details|errormessage|placeholder|value.+|activedescendant|level|keyshortcuts)$/;

/** Refuses markup that would not work in another module, or would print something else there. */
export function refuseTiedMarkup(template: EditableTemplate, run: readonly SyntaxNode[]): void {
  const moving = within(run);
  const mixins = moving.filter(({ kind }) => kind === 'mixin').map(({ name }) => name);
  for (const node of template.nodes) {
    for (const name of mixinsCalledBy(node)) {
      if (moving.includes(node) === mixins.includes(name)) continue;
      refuse(
        `The mixin \`${name}\` would be in one file and its call in another, and a module's mixins are private.`,
        'Select the mixin with all its calls, or neither. Or turn the mixin into a module first.',
      );
    }
  }
  refuseCutText(template, moving);
  for (const node of moving) {
    const { type } = node.steps[0].first;
    const isOwnBlock = type === 'mixin-block' && lineage(node).some((up) => up.kind === 'mixin' && moving.includes(up));
    if (node.kind === 'slot' || (type === 'mixin-block' && !isOwnBlock) || type === 'yield') {
      refuse(`${called(node)} shows content that this file is given, which the new module would not get.`, LEAVE_OUT);
    }
    if (['block', 'extends', 'doctype'].includes(node.kind)) {
      refuse(
        `${called(node)} belongs to the page, and cannot stand in a module.`,
        'Select what is inside or beside it.',
      );
    }
    if (node.kind === 'when' && run.includes(node))
      refuse(`${called(node)} cannot be parted from its \`case\`.`, 'Select what is inside it, or the whole `case`.');
    if (node.kind === 'include') {
      refuse("An included file may use this file's variables and mixins, which a module does not see.", LEAVE_OUT);
    }
    if (template.kind === 'view') refuseChangeOfMeaning(node);
    else if (node.attributes.some(({ name }) => name === 'ref')) {
      refuse("`ref` names an element for this module's scripts, which would lose it.", LEAVE_OUT);
    }
  }
}

/** Pug puts a line break between lines of text or HTML in a row, however deep, and none beside a module. */
function refuseCutText({ nodes }: EditableTemplate, moving: readonly SyntaxNode[]): void {
  const heard = nodes.filter((node) => !isSilentComment(node));
  const isJoined = (node: SyntaxNode, next: SyntaxNode): boolean => {
    // Pug reads on from a `#{…}` at the end of a line of HTML as it does in plain text.
    const endsInText = node.text?.form === 'html' && node.steps.at(-1)?.tokens.at(-1)?.type !== 'text-html';
    if (wouldJoin(node, next) || (endsInText && next.text?.form === 'plain')) return node.parent === next.parent;
    if (node.text?.form !== next.text?.form) return false;
    const holderOf = (line: SyntaxNode): SyntaxNode | undefined => lineage(line).find(({ text }) => !text);
    return node.text?.form === 'html' && holderOf(node) === holderOf(next);
  };
  for (const [index, node] of heard.entries()) {
    const next = heard[index + 1];
    if (next && isJoined(node, next) && moving.includes(node) !== moving.includes(next)) {
      refuse('The selection ends in the middle of some lines of text or HTML.', 'Select all of them, or their parent.');
    }
  }
}

/** The mixins that a node calls, including those in `#[+name]`. */
function mixinsCalledBy({ steps }: SyntaxNode): string[] {
  return steps.flatMap(({ tokens }) => tokens.filter(({ type }) => type === 'call').map(({ val }) => String(val)));
}

/** A few things are Pug's in a view, and Vengeance's in a module. */
function refuseChangeOfMeaning(node: SyntaxNode): void {
  const tokens = node.steps.flatMap((step) => step.tokens);
  if (tokens.some(({ type, val }) => type === 'tag' && val === 'slot')) {
    refuse('In a module, `slot` prints content, and not a `<slot>` element.', LEAVE_OUT);
  }
  const isCall = node.kind === 'module' && stepsOfType(node, '&attributes').length > 0;
  if (!isCall && tokens.some(({ type }) => type === '&attributes')) {
    refuse('A module escapes the values of `&attributes`, and a view does not.', 'Write those attributes out first.');
  }
  for (const { type, name = '', val } of node.kind === 'module' ? [] : tokens) {
    if (type !== 'attribute') continue;
    if (isBinding(name) || name === 'ref' || name === 'key') {
      refuse(`\`${name}\` is printed in a view, but in a module it is an instruction.`, LEAVE_OUT);
    }
    if (name.startsWith('aria-') && !ARIA_TEXT.test(name) && !isNeverBoolean(tryExpression(String(val)))) {
      refuse(
        `A module prints \`${name}\` as "true" or "false" where its value is a boolean, and a view does not.`,
        `Give it text first, as in \`${name}=String(value)\`.`,
      );
    }
  }
}

function isNeverBoolean(node: AnyNode | undefined): boolean {
  if (node?.type === 'Literal') return typeof node.value !== 'boolean';
  if (node?.type === 'Identifier') return node.name === 'undefined';
  if (node?.type === 'ConditionalExpression') return isNeverBoolean(node.consequent) && isNeverBoolean(node.alternate);
  if (node?.type === 'CallExpression') return node.callee.type === 'Identifier' && node.callee.name === 'String';
  return node?.type === 'TemplateLiteral' || (node?.type === 'BinaryExpression' && node.operator === '+');
}
