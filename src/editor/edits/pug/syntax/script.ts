/*
 * To move or rename code safely, an edit must know which variable each name refers to. So the JavaScript of a template
 * is copied out into one script, with braces and functions standing in for the scopes that Pug makes: `each item in
 * list` becomes a function with the parameter `item`. The script is only parsed, never run. Its segments map each
 * copied stretch back to the source.
 */

import { tryProgram } from '../../../../compiler/javascript.ts';
import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { Span } from '../../text/splice.ts';
import { stringIn } from './heads.ts';
import { isSilentComment, isTag, type SyntaxNode, stepsOfType } from './node.ts';
import { isContinuation } from './runs.ts';
import { hostOf, letsOf, letsOwnSlot, slotOf } from './slots.ts';
import type { PugSource } from './source.ts';
import { type LexerStep, stepsOf } from './steps.ts';

/** A stretch of the template's own JavaScript: at `start` in the source, and at `offset` in the script. */
export interface ScriptSegment extends Span {
  readonly offset: number;
  readonly node: SyntaxNode;
  /** The attribute whose value it is. */
  readonly attribute?: string | undefined;
}

/**
 * One file's JavaScript as a program with the same scopes. Unlike the compiler's virtual script, it comes from the
 * file as written, so that each name in it leads back to the very characters that an edit must change.
 */
export class SourceScript {
  text = '(function () {';
  readonly segments: ScriptSegment[] = [];
  /** Where each node's own code starts. */
  readonly marks = new Map<SyntaxNode, number>();
  /** All that is written for each node. */
  readonly spans = new Map<SyntaxNode, Span>();
  /** The Pug within each `#[…]`, and the text node that holds it. */
  readonly inlineTags: (Span & { readonly node: SyntaxNode })[] = [];
  readonly #source: PugSource;
  readonly #joined: boolean;

  /** With `joined`, a `-` line that is not complete runs on into the next. */
  constructor(root: SyntaxNode, source: PugSource, joined: boolean) {
    this.#source = source;
    this.#joined = joined;
    this.#body(root.children);
    this.text += '})';
  }

  #body(nodes: readonly SyntaxNode[]): void {
    const heard = nodes.filter((node) => !isSilentComment(node));
    for (const [index, node] of heard.entries()) {
      const previous = heard[index - 1];
      const runsOn =
        this.#joined && node.kind === 'code' && previous?.kind === 'code' && !tryProgram(previous.code ?? '');
      if (!runsOn && !(node.kind === 'code' && isContinuation(node))) this.text += ';';
      const start = this.text.length;
      this.#node(node);
      this.spans.set(node, { start, end: this.text.length });
    }
    for (const node of nodes) if (isSilentComment(node)) this.marks.set(node, this.text.length);
  }

  #node(node: SyntaxNode): void {
    const { first } = node.steps[0];
    const code = this.#last(node.code ?? '', node.headEnd);
    this.marks.set(node, this.text.length);
    if (isTag(node)) this.#tag(node);
    else if (node.kind === 'code') {
      this.#write(node, { start: node.start + 1, end: node.headEnd }, '\n');
      if (node.children.length > 0) this.#braces(node.children);
    } else if (node.kind === 'each') {
      const list = this.#last(String(first.code).trim(), node.headEnd);
      const names = { start: node.start + node.name.length, end: list.start };
      names.end = this.#source.text.lastIndexOf(first.type === 'each' ? 'in' : 'of', list.start - 2);
      this.#write(node, 'v$each((', list, '), (', names, ') => { for (;;)');
      this.#braces(node.children);
      this.text += '})';
    } else if (node.kind === 'mixin') {
      this.#write(node, '(function (', code, '\n) { var block, attributes;');
      this.#body(node.children);
      this.text += '})';
    } else if (['if', 'else', 'while', 'case', 'when'].includes(node.kind)) {
      if (node.code) this.#write(node, '(', code, ');');
      this.text += 'for (;;)';
      this.#braces(node.children);
    } else {
      if (node.kind !== 'filter') for (const step of node.steps) this.#interpolations(node, step);
      if (node.kind === 'block') this.#braces(node.children);
      else this.#body(node.children);
    }
  }

  #tag(node: SyntaxNode): void {
    const declaresFirst = hostOf(node.parent) !== undefined && !letsOwnSlot(node) && letsOf(node).length > 0;
    if (declaresFirst) this.#openLets(node);
    this.marks.set(node, this.text.length);
    this.#head(node, node.steps[0]);
    for (const step of stepsOfType(node, '&attributes')) this.#head(node, step);
    for (const { name, code, end } of node.attributes) {
      if (code === undefined || (name.startsWith('let:') && (declaresFirst || node.kind === 'module'))) continue;
      this.#write(node, '(', { start: end - code.length, end, attribute: name }, ');');
    }

    if (letsOwnSlot(node) && letsOf(node).length > 0) {
      const named = node.children.filter((child) => slotOf([child]) !== DEFAULT_SLOT);
      this.#openLets(node);
      this.#body(node.children.filter((child) => !named.includes(child)));
      this.text += '}}';
      this.#braces(named);
    } else if (node.kind === 'element') this.#body(node.children);
    else this.#braces(node.children);
    this.text += declaresFirst ? '}}' : ';';
  }

  #openLets(node: SyntaxNode): void {
    this.text += '{';
    for (const { name, code, end } of letsOf(node)) {
      const variable = code === undefined || code === 'true' ? name.slice('let:'.length) : (stringIn(code) ?? code);
      // An edit must not rewrite the name in `let:name`, so its segment is empty.
      this.#write(node, 'let ', { start: end, end }, `${variable} = 0;`);
    }
    this.text += '{';
  }

  /** The code in a tag's name, a mixin's arguments or a spread. `base` is where the step's text starts. */
  #head(node: SyntaxNode, { first, start, end }: LexerStep, base = 0): void {
    const value = String(first.val);
    const at = (from: number, code: string): Span => ({ start: base + from, end: base + from + code.length });
    if (first.type === 'interpolation') this.#write(node, '(', at(start + 2, value), ');');
    if (first.type === '&attributes') this.#write(node, '[', at(end - 1 - value.length, value), '\n];');
    if (first.type !== 'call') return;
    if (value.startsWith('#{')) {
      const from = this.#source.text.indexOf('#{', base + start) - base;
      this.#write(node, '(', at(from + 2, value.slice(2, -1)), ');');
    }
    if (first.args) this.#write(node, '[', at(end - 1 - first.args.length, first.args), '];');
  }

  /** The code after `=`, and in `#{…}` and `#[…]`. Tokens come in order, so each is found after the one before. */
  #interpolations(node: SyntaxNode, step: LexerStep, base = 0): void {
    const { text } = this.#source;
    let cursor = base + step.start;
    const find = (code: string, opener: RegExp): Span => {
      const from = cursor + text.slice(cursor, base + step.end).search(opener);
      const start = text.indexOf(code, from);
      cursor = start + code.length;
      return { start, end: cursor };
    };
    let depth = 0;
    for (const [index, { type, val, buffer }] of step.tokens.entries()) {
      if (type === 'end-pug-interpolation') depth--;
      if (type === 'start-pug-interpolation' && depth++ === 0) {
        const { end } = find('', /(?<=(?<!\\)#\[)/);
        cursor = this.#inlineTag(node, end, step.tokens.slice(index + 1));
      }
      if (depth > 0) continue;
      if (type === 'code' && buffer) this.#write(node, '(', find(String(val), /(?<==)/), ');');
      if (type === 'interpolated-code') this.#write(node, '(', find(String(val), /(?<=(?<!\\)[#!]\{)/), ');');
    }
  }

  /** What stands in `#[…]` is a line of Pug: the shortest that gives the same tokens. Gives where it ends. */
  #inlineTag(node: SyntaxNode, start: number, following: LexerStep['tokens']): number {
    const { text } = this.#source;
    let depth = 1;
    const count = following.findIndex(({ type }) => {
      depth += Number(type === 'start-pug-interpolation') - Number(type === 'end-pug-interpolation');
      return depth === 0;
    });
    const last = following[count]?.loc.start.column ?? 0;
    const guess = start + last - (following[0]?.loc.start.column ?? last);
    // Pug's columns can only fall short, and only by spaces that it skips.
    const end = text.indexOf(']', guess);
    this.inlineTags.push({ start, end, node });
    for (const step of stepsOf(text.slice(start, end))) {
      this.#head(node, step, start);
      this.#interpolations(node, step, start);
      if (step.first.type === 'code' && !step.first.buffer) {
        this.#write(node, { start: start + step.start + 1, end: start + step.end }, '\n;');
      }
      for (const { val, loc } of step.first.type === 'start-attributes' ? step.tokens : []) {
        if (typeof val !== 'string') continue;
        const valueEnd = start + step.start + loc.end.column - step.first.loc.start.column;
        this.#write(node, '(', { start: valueEnd - val.length, end: valueEnd }, ');');
      }
    }
    return end;
  }

  #last(code: string, before: number): Span {
    const start = this.#source.text.lastIndexOf(code, before - code.length);
    return { start, end: start + code.length };
  }

  #braces(nodes: readonly SyntaxNode[]): void {
    this.text += '{';
    this.#body(nodes);
    this.text += '}';
  }

  #write(node: SyntaxNode, ...parts: (string | Omit<ScriptSegment, 'offset' | 'node'>)[]): void {
    for (const part of parts) {
      if (typeof part !== 'string') this.segments.push({ ...part, offset: this.text.length, node });
      this.text += typeof part === 'string' ? part : this.#source.slice(part);
    }
  }
}
