import type { Content } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { type AbstractNode, bareNode, type SyntaxText } from '../syntax/node.ts';
import { tryTokens } from '../syntax/steps.ts';
import { contentOf, ENTITIES, MARKUP } from '../syntax/text.ts';
import { expressionOnOneLine, UNSEEN, writeString } from './values.ts';

export interface TextOptions {
  readonly quote: string;
  /** Whether the text stands in a `script` or a `style`. */
  readonly isRaw: boolean;
  /** The text that it replaces, whose form it keeps if it can. */
  readonly old?: Pick<AbstractNode, 'content'> & { readonly text?: SyntaxText | undefined };
}

/** Text as it is to be written, and the node that reading it must give. */
export interface NewText extends Pick<SyntaxText, 'form' | 'lines'> {
  readonly abstractNode: AbstractNode;
}

const ENTITY_OF = Object.fromEntries(Object.entries(ENTITIES).map(([entity, mark]) => [mark, entity]));

function textShape(content: Content): AbstractNode {
  return { ...bareNode('text', 'text'), content };
}

export function planText(content: Content, options: TextOptions): NewText {
  if ('literal' in content) return { ...planLiteral(content.literal, options), abstractNode: textShape(content) };
  const { old, isRaw } = options;
  if ('pug' in content) return planPug(content.pug, options);
  const staysUnescaped = old?.text?.form === 'unescaped' && old.content !== undefined && 'expression' in old.content;
  const form = staysUnescaped ? 'unescaped' : 'escaped';
  const lines = [expressionOnOneLine(content.expression)];
  return { form, lines, abstractNode: textShape(contentOf({ form, lines, printed: undefined }, isRaw)) };
}

function planLiteral(literal: string, { quote, isRaw, old }: TextOptions): Pick<SyntaxText, 'form' | 'lines'> {
  if (isRaw && /<\/(?:script|style)|<!--/i.test(literal)) {
    refuse('This text would end its element early.', 'Write `<\\/` for `</`, and `<\\!--` for `<!--`.');
  }
  const lines = literal.split('\n');
  // Nobody sees a space at the end of a line, and editors strip it; but where one is in use, it may stay.
  const hasEdge = (line: string): boolean => /\s$/.test(line) || (lines.length === 1 && /^\s/.test(line));
  const keepsEdges = old?.text?.form === 'plain' && old.text.lines.some((line) => line !== line.trim());
  // One space is no reason to turn a paragraph into a string.
  const isParagraph = old?.text?.form === 'dot' || (old?.text?.form === 'plain' && old.text.lines.length > 1);
  const fitsLines =
    keepsEdges || !lines.some(hasEdge) || (isParagraph && lines.every((line) => line === '' || line.trim()));
  const isPlain = literal.trim() !== '' && literal.replace(/[\n\t]/g, '').search(UNSEEN) < 0 && fitsLines;
  if (!isPlain) return { form: isRaw ? 'unescaped' : 'escaped', lines: [writeString(literal, quote)] };

  const marked = (isRaw ? literal : withEntities(literal, old?.text)).replace(/[#!]\{|#\[/g, '\\$&').split('\n');
  return { form: plainForm(marked, isRaw, old?.text), lines: marked };
}

/** A mark that needs no entity gets one all the same if the old text wrote it so. */
function withEntities(text: string, old: SyntaxText | undefined): string {
  const needed = new Set([...text.matchAll(MARKUP)].map(({ index }) => index));
  const escaped = text.replace(/[<>&"]/g, (mark, index: number) => {
    const entity = ENTITY_OF[mark] ?? mark;
    return needed.has(index) || old?.printed?.includes(entity) ? entity : mark;
  });
  // What follows this text could complete a tag or an entity that it starts.
  const closed = escaped.replace(/<$/, '&lt;').replace(/(?<=\S)&(?=[a-z]?$)/i, '&amp;');
  return /<[a-z/!?]/i.test(text) ? closed.replaceAll('>', '&gt;') : closed;
}

function plainForm(lines: readonly string[], isRaw: boolean, old: SyntaxText | undefined): SyntaxText['form'] {
  const wantsDot = old?.form === 'dot' || (isRaw && lines.length > 1);
  const fitsDot = /^\S/.test(lines[0] ?? '') && lines.at(-1)?.trim() !== '';
  return wantsDot && fitsDot ? 'dot' : 'plain';
}

function planPug(typed: string, { isRaw, old }: TextOptions): NewText {
  const lines = typed.split(/\r\n?|\n/);
  const tokens = lines.map((line) => tryTokens(piped(line)));
  if (tokens.some(({ length }) => length === 0)) {
    refuse('Pug cannot read this text.', 'Close each `#{` and `#[` on its line, or write `\\#{` to show it as it is.');
  }
  const hasCode = tokens.flat().some(({ type }) => type.includes('interpolat'));
  const printed = hasCode ? undefined : tokens.map((line) => line.map(({ val }) => val ?? '').join('')).join('\n');
  const staysHtml = old?.text?.form === 'html' && lines.length === 1 && typed.startsWith('<');
  const form = staysHtml ? 'html' : plainForm(lines, isRaw, old?.text);
  const content = contentOf({ form, lines, printed: staysHtml ? undefined : printed }, isRaw);
  return { form, lines, abstractNode: textShape(content) };
}

function piped(line: string): string {
  return line === '' ? '|' : `| ${line}`;
}

/** Text on lines of its own. The first line's indentation is the caller's to write. */
export function textAlone({ form, lines }: Pick<SyntaxText, 'form' | 'lines'>, indent: string): string {
  if (form === 'escaped' || form === 'unescaped') return `${form === 'escaped' ? '=' : '!='} ${lines[0]}`;
  return (form === 'html' ? lines : lines.map(piped)).join(`\n${indent}`);
}

/** A tag's only text, from the end of the tag on. `indent` is that of its children. */
export function textAfterTag(text: Pick<SyntaxText, 'form' | 'lines'>, indent: string): string {
  const { form, lines } = text;
  if (form === 'dot') return `.${lines.map((line) => (line === '' ? '\n' : `\n${indent}${line}`)).join('')}`;
  if (form === 'escaped' || form === 'unescaped') return textAlone(text, indent);
  return lines.length === 1 && lines[0]?.trim() ? ` ${lines[0]}` : `\n${indent}${textAlone(text, indent)}`;
}
