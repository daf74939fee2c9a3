/*
 * Hover, definition, references and rename all start from one list: the mentions of a file. A mention is a range of text
 * and the thing that it names. Two mentions name the same thing if their subjects have the same key, so references are
 * found by listing the mentions of each file that holds the word.
 */

import { modelImportsIn } from '../editor/edits/model-imports.ts';
import { moduleNameSteps } from '../editor/edits/pug/syntax/heads.ts';
import { attributeOf, type SyntaxNode } from '../editor/edits/pug/syntax/node.ts';
import { argumentsInTypes } from '../editor/edits/typed-arguments.ts';
import { BIND } from '../html/names.ts';
import { type Interfaces, outletAt, rangeOfKey, stringsOf } from './interfaces.ts';
import { type ReadCode, seesArguments } from './read/code.ts';
import {
  type DataWord,
  declaredMembers,
  defaultMembers,
  type Member,
  type ReadData,
  readData,
  wordAt,
  wordsOf,
} from './read/data.ts';
import type { SourceDocument } from './read/document.ts';
import type { ReadNode, ReadPug } from './read/pug.ts';
import { rangeIn } from './read/ranges.ts';
import type { TextRange } from './types.ts';
import { memberOf, Values } from './values.ts';

/** `file` is that of the module, the model or the view which has the field or the slot. */
export type Subject =
  | { readonly kind: 'name'; readonly file: string; readonly name: string }
  | { readonly kind: 'member'; readonly file: string; readonly name: string; readonly member: Member }
  | { readonly kind: 'slot'; readonly file: string; readonly name: string }
  | { readonly kind: 'file'; readonly file: string; readonly name: string };

export interface Mention {
  readonly subject: Subject;
  readonly range: TextRange;
  /**
   * How it is written: as the name in a declaration; as a `choice` of `is=`, which has no namespace; after a dot, as a
   * `property`; or as the `shorthand` of `const { name } = …`, or of a tag's `#id` or `.class`.
   */
  readonly form?: 'declaration' | 'choice' | 'property' | 'shorthand' | undefined;
  /** For an argument, the tag that passes it. */
  readonly tag?: SyntaxNode;
  /** Set for a member that code reads from something other than `$` itself, such as a variable. */
  readonly isIndirect?: boolean;
  /** Set in a tag that serves other modules too, as through `is=`. */
  readonly isShared?: boolean;
}

export function keyOf(subject: Subject): string {
  const path = subject.kind === 'member' ? subject.member.path : subject.kind === 'slot' ? subject.name : '';
  return JSON.stringify([subject.kind, subject.file, path]);
}

/** Whether a tag can pass this argument without its name. */
export function hasShorthand(name: string): boolean {
  return name === 'id' || name === 'class';
}

/** In the order of the file. */
export function mentionsIn(document: SourceDocument, interfaces: Interfaces): Mention[] {
  return new MentionFinder(document, interfaces).found.sort(
    (a, b) => a.range.line - b.range.line || a.range.column - b.range.column,
  );
}

class MentionFinder {
  readonly found: Mention[] = [];
  readonly #document: SourceDocument;
  readonly #interfaces: Interfaces;
  /** The module that `$` and `slot` belong to. */
  readonly #owner: SourceDocument | undefined;

  constructor(document: SourceDocument, interfaces: Interfaces) {
    this.#document = document;
    this.#interfaces = interfaces;
    this.#owner = interfaces.ownerOf(document);
    for (const data of document.data('Attributes', 'Model')) this.#declaration(data);
    for (const { entries } of document.data('Defaults'))
      this.#members(defaultMembers(entries), interfaces.membersOf(document));
    for (const { entries } of document.data('Dependencies'))
      for (const { key, at } of entries) this.#name(wordAt(at, key));
    for (const template of document.pug('Template')) this.#pug(template, this.#owner);
    for (const example of document.pug('Examples')) this.#pug(example, undefined);
    for (const script of document.scripts()) {
      for (const { name, start } of modelImportsIn(script.fence))
        this.#name({ text: name, range: rangeIn(script.fence, start, name.length) });
      if (!seesArguments(script.fence)) continue;
      this.#code(script, this.#owner);
      for (const key of argumentsInTypes(script.fence)) {
        const member = interfaces.membersOf(document).find(({ name }) => name === key.name);
        this.#member(member, script.rangeOf(key), { form: 'property' });
      }
    }
  }

  #name({ text: name, range }: DataWord, caller?: string, form?: 'choice'): void {
    const file = this.#interfaces.index.fileNamed(name, caller);
    if (file) this.found.push({ subject: { kind: 'name', file, name }, range, form });
  }

  #member(member: Member | undefined, range: TextRange | undefined, more?: Partial<Mention>): void {
    if (!member || !range) return;
    this.found.push({
      subject: { kind: 'member', file: member.range.file, name: member.name, member },
      range,
      ...more,
    });
  }

  #declaration(data: ReadData): void {
    const members = declaredMembers(data);
    this.#members(members, members);
    for (const type of wordsOf(data).types) this.#name(type);
  }

  /** A key of Defaults is only a use, if the Attributes declare that name. */
  #members(written: readonly Member[], declared: readonly Member[]): void {
    for (const one of written) {
      const member = declared.find(({ name }) => name === one.name) ?? one;
      this.#member(member, one.range, { form: member.range.line === one.range.line ? 'declaration' : undefined });
      this.#members(one.members, member.members);
    }
  }

  #pug({ nodes, code, locals }: ReadPug, owner: SourceDocument | undefined): void {
    const { filename } = this.#document.file;
    const caller = owner?.file.filename;
    for (const source of locals) this.#declaration(readData(source));
    for (const read of nodes) {
      const { node, range } = read;
      if (node.kind === 'module') this.#call(read, caller);
      const outlet = outletAt(read);
      for (const { text: name, range } of stringsOf(read, 'slot')) {
        const filled = this.#interfaces.filledUnder(read.parent, this.#document, caller);
        for (const file of filled)
          this.found.push({ subject: { kind: 'slot', file, name }, range, isShared: filled.length > 1 });
      }
      if (outlet && caller)
        this.found.push({
          subject: { kind: 'slot', file: caller, name: outlet.name },
          range: outlet.range,
          form: 'declaration',
        });
      const file = this.#interfaces.index.includedBy(node, filename);
      if (file)
        this.found.push({
          subject: { kind: 'file', file, name: node.name },
          range: range(node.headEnd - node.name.length, node.name.length),
        });
    }
    if (code) this.#code(code, owner);
  }

  #call(read: ReadNode, caller: string | undefined): void {
    const { node, range } = read;
    const { index } = this.#interfaces;
    if (attributeOf(node, 'is')) {
      for (const choice of stringsOf(read, 'is'))
        this.#name({ ...choice, text: `${node.name}.${choice.text}` }, caller, 'choice');
    } else {
      const start = (moduleNameSteps(node)[0]?.start ?? 0) + '.'.length;
      this.#name({ text: node.name, range: range(start, node.name.length) }, caller);
    }
    const callees = this.#interfaces.calleesOf(node, caller);
    for (const members of callees.map((file) => this.#interfaces.membersOf(index.document(file)))) {
      for (const { name: written, start, nameEnd } of node.attributes) {
        const name = written.startsWith(BIND) ? written.slice(BIND.length) : written;
        const quote = (nameEnd - start - written.length) / 2;
        const member = members.find((one) => one.name === name);
        this.#member(member, range(nameEnd - quote - name.length, name.length), {
          tag: node,
          isShared: callees.length > 1,
        });
      }
      for (const { first, start, end } of node.steps.slice(1 + moduleNameSteps(node).length)) {
        const member = members.find(({ name }) => name === first.type && hasShorthand(name));
        this.#member(member, range(start, end - start), { tag: node, form: 'shorthand' });
      }
    }
  }

  #code(code: ReadCode, owner: SourceDocument | undefined): void {
    const view = this.#document.kind === 'pug' && !owner ? this.#document : undefined;
    const values = new Values(code.program, this.#interfaces.surroundings(owner, view));
    for (const access of values.accesses) {
      const { name, key, isShorthand, freeOwner } = access;
      const range = rangeOfKey(access, code);
      const form = isShorthand ? 'shorthand' : key.type === 'Identifier' ? 'property' : undefined;
      if (freeOwner !== '$slots') this.#member(memberOf(access.owner(), name), range, { form, isIndirect: !freeOwner });
      else if (owner && range)
        this.found.push({ subject: { kind: 'slot', file: owner.file.filename, name }, range, form });
    }
    const locals = this.#interfaces.membersOf(view);
    for (const { node } of values.references.filter(({ scope }) => !scope)) {
      this.#member(
        locals.find(({ name }) => name === node.name),
        code.rangeOf(node),
      );
    }
  }
}

/** Every mention of a subject in the site. */
export function findMentions(subject: Subject, interfaces: Interfaces): Mention[] {
  // `is=` writes only the last part of a name, and an `include` may leave out folders and the extension.
  const word = subject.kind === 'file' || hasShorthand(subject.name) ? '' : (subject.name.split('.').at(-1) ?? '');
  const searched = interfaces.index.everyDocument().filter(({ file }) => file.text.includes(word));
  const key = keyOf(subject);
  const mentions = searched.flatMap((document) => (document.kind ? mentionsIn(document, interfaces) : []));
  return mentions.filter((mention) => keyOf(mention.subject) === key);
}
