import { tryExpression } from '../../../../compiler/javascript.ts';
import { DEFAULT_SLOT } from '../../../../html/names.ts';
import { refuse, USE_CODE_PANE } from '../../refuse.ts';
import { withPlainEndings } from '../../text/endings.ts';
import { moduleNameSteps } from '../syntax/heads.ts';
import { type AbstractNode, attributeOf, called, holdsRawText, isTag, type SyntaxNode } from '../syntax/node.ts';
import { nextHeard, siblingsOf } from '../syntax/runs.ts';
import { isSlotWrapper } from '../syntax/slots.ts';
import { replacement } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { isVoid } from '../syntax/void.ts';
import { checkedLoop, checkedModuleName, checkedTagName, checkedWhen } from '../write/heads.ts';
import { textAfterTag } from '../write/text.ts';
import { expressionOnOneLine } from '../write/values.ts';
import { setAttribute } from './attributes.ts';
import { change } from './change.ts';
import { withUsesRenamed } from './loop-variables.ts';

/** Gives an element, a module tag or a slot another name. A name with a dot in it is a module's. */
export function setTag(template: EditableTemplate, node: SyntaxNode, name: string): EditableTemplate {
  if (name === node.name) return template;
  if (!isTag(node) || node.kind === 'mixinCall') refuse(`${called(node)} has no tag to change.`, USE_CODE_PANE);
  if (node.kind === 'slot') {
    return setAttribute(template, node, 'name', name === DEFAULT_SLOT || name === '' ? null : { literal: name });
  }
  const isPicked = node.kind === 'module' && attributeOf(node, 'is') !== undefined;
  const isModule = isPicked || name.includes('.');
  const written = isModule ? `m.${checkedModuleName(name, isPicked)}` : checkedTagName(name);
  if (!isModule && isVoid(name) && node.children.length > 0) {
    refuse(`\`${name}\` is a void element, and can hold nothing.`, 'Remove what is inside first.');
  }
  const renamed: SyntaxNode = { ...node, kind: isModule ? 'module' : 'element', name };
  if (node.children.length > 0 && holdsRawText(node) !== holdsRawText(renamed)) {
    refuse('Text means something else in `script` and `style` than in other elements.', 'Remove what is inside first.');
  }
  if (name === 'template' && isSlotWrapper({ ...node, kind: 'element', name })) {
    refuse('A `template` that fills a slot is not printed.', USE_CODE_PANE);
  }

  const [head] = node.steps;
  const isImplied = head.first.type === 'class' || head.first.type === 'id';
  const end = isImplied ? head.start : (moduleNameSteps(node).at(-1) ?? head).end;
  return change(template, [replacement({ start: head.start, end }, written)], [[node, [renamed]]]);
}

export function setCode(template: EditableTemplate, node: SyntaxNode, typed: string): EditableTemplate {
  if (typed === (node.code ?? '')) return template;
  const { source } = template;
  const rewrite = (text: string, abstractNode: Partial<AbstractNode>, end = node.headEnd): EditableTemplate =>
    change(template, [replacement({ start: node.start, end }, text)], [[node, [{ ...node, ...abstractNode }]]]);
  const keyword = (name: string, code: string): EditableTemplate => rewrite(`${name} ${code}`, { name, code });

  switch (node.kind) {
    case 'if':
    case 'while':
    case 'case':
      return keyword(node.name, expressionOnOneLine(typed));
    case 'each':
      return withUsesRenamed(template, node, keyword(node.name, checkedLoop(typed)));
    case 'when':
      return keyword('when', checkedWhen(typed));
    case 'else':
      if (typed.trim() !== '') return keyword('else if', expressionOnOneLine(typed));
      if (nextHeard(siblingsOf(node), siblingsOf(node).indexOf(node) + 1)?.kind === 'else') {
        refuse(
          'Only the last branch can do without a condition.',
          'Give it a condition, or remove the branches after it.',
        );
      }
      return rewrite('else', { name: 'else', code: undefined });
    case 'code': {
      const code = withPlainEndings(typed).trim();
      if (code === '') refuse('The code is empty.', 'Remove the line instead.');
      const lines = code.split('\n');
      if (lines.length === 1 && node.steps[0].first.type === 'code') return rewrite(`- ${code}`, { code });
      const indent = template.indentOf(node) + template.habits.indent;
      return rewrite(`-${textAfterTag({ form: 'dot', lines }, indent).slice(1)}`, { code });
    }
    case 'mixin':
    case 'mixinCall': {
      const code = typed.trim();
      if (!tryExpression(node.kind === 'mixin' ? `function (${code}) {}` : `[${code}]`)) {
        refuse(
          `\`${code}\` is not a list of ${node.kind === 'mixin' ? 'parameters' : 'arguments'}.`,
          'Put commas between them.',
        );
      }
      const [head] = node.steps;
      const written = source.slice(head);
      const nameStart = written.indexOf(node.name, node.kind === 'mixin' ? 'mixin'.length : 0);
      const name = written.slice(0, nameStart + node.name.length);
      return rewrite(`${name}(${code})`, { code: code || undefined }, head.end);
    }
    default:
      return refuse(`${called(node)} has no code to change.`, USE_CODE_PANE);
  }
}
