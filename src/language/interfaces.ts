import path from 'node:path';
import type { AnyNode } from 'acorn';
import { possibleStrings } from '../compiler/constant.ts';
import { tryExpression } from '../compiler/javascript.ts';
import { startOf } from '../diagnostics/position.ts';
import { attributeOf, isControl, lineage, type SyntaxNode } from '../editor/edits/pug/syntax/node.ts';
import { hostOf } from '../editor/edits/pug/syntax/slots.ts';
import { DEFAULT_SLOT } from '../html/names.ts';
import { everyNode } from '../modules/script-syntax.ts';
import { type ReadCode, seesArguments } from './read/code.ts';
import { type DataWord, declaredMembers, defaultMembers, type Member, readData } from './read/data.ts';
import type { SourceDocument } from './read/document.ts';
import type { ReadNode } from './read/pug.ts';
import type { SiteIndex } from './site-index.ts';
import type { TextRange } from './types.ts';
import { type Access, type KnownValue, type Surroundings, Values } from './values.ts';

export interface SlotOutlet {
  readonly name: string;
  /** What it passes to its content, for `let:`. */
  readonly parameters: readonly string[];
  readonly range: TextRange;
}

const NOTHING_KNOWN: Surroundings = { free: () => undefined, valueFor: () => ({ list: false, members: () => [] }) };

/** What modules, models and views offer to other code: arguments, fields, locals and slots. It serves one request. */
export class Interfaces {
  readonly index: SiteIndex;
  readonly #members = new Map<SourceDocument, readonly Member[]>();

  constructor(index: SiteIndex) {
    this.index = index;
  }

  /** A model's fields, a module's arguments, or the locals that a view declares. */
  membersOf(document: SourceDocument | undefined): readonly Member[] {
    if (!document) return [];
    const members = this.#members.get(document) ?? firstOfEachName(this.#readMembers(document));
    this.#members.set(document, members);
    return members;
  }

  /** Each outlet, so a slot that is shown in two places comes twice. */
  slotsOf(module: SourceDocument | undefined): SlotOutlet[] {
    const templates = (module ? this.index.withIncludes(module) : []).flatMap((part) => part.pug('Template'));
    return templates.flatMap(({ nodes }) => nodes.flatMap((read) => outletAt(read) ?? []));
  }

  /** The files that a module tag may call: one, or those that its `is=` writes out. */
  calleesOf(tag: SyntaxNode, caller: string | undefined): string[] {
    if (tag.kind !== 'module') return [];
    const code = attributeOf(tag, 'is')?.code;
    const names = code === undefined ? [tag.name] : (writtenStrings(code) ?? []).map((base) => `${tag.name}.${base}`);
    return [...new Set(names)].flatMap((name) => this.index.fileNamed(name, caller) ?? []);
  }

  /**
   * The modules whose slots the children of `parent` fill. The tag may be in another file: around an `include` of this
   * one, or around a layout's block. `caller` is the module that the document belongs to.
   */
  filledUnder(parent: SyntaxNode | undefined, document: SourceDocument, caller: string | undefined): string[] {
    const places = new Map([[parent, document]]);
    const filled = new Set<string>();
    for (const [place, holder] of places) {
      const host = hostOf(place);
      for (const file of host ? this.calleesOf(host, caller) : []) filled.add(file);
      const around = lineage(place).slice(0, -1);
      if (holder.kind !== 'pug' || !around.every(isControl)) continue;
      const { filename } = holder.file;
      const block = around.findLast(({ kind }) => kind === 'block');
      for (const layout of block ? this.index.withIncludes(holder) : []) {
        for (const node of nodesOf(layout))
          if (node.kind === 'block' && node.name === block?.name) places.set(node, layout);
      }
      const { name } = path.parse(filename);
      for (const other of this.index.everyDocument().filter(({ file }) => file.text.includes(name))) {
        for (const node of nodesOf(other).filter(({ kind }) => kind === 'include'))
          if (this.index.includedBy(node, other.file.filename) === filename) places.set(node.parent, other);
      }
    }
    return [...filled];
  }

  /** The module whose `$` a document's code reads: itself, or for a partial, one that includes it. */
  ownerOf(document: SourceDocument): SourceDocument | undefined {
    if (document.kind !== 'pug') return document;
    if (this.index.isView(document.file.filename)) return undefined;
    return this.index.document(this.index.hostsOf(document.file.filename).find((host) => this.index.nameOf(host)));
  }

  /** What the free names mean in a module's code if `module` is given, and else in that of `view`. */
  surroundings(module: SourceDocument | undefined, view?: SourceDocument): Surroundings {
    const valueFor = ({ type, list, members }: Member): KnownValue => ({
      list,
      members: () => (members.length > 0 ? members : this.#fieldsOf(type)),
    });
    const free = (name: string): KnownValue | undefined => {
      if (module) return name === '$' ? { list: false, members: () => this.membersOf(module) } : undefined;
      const locals = this.membersOf(view);
      if (name === 'locals') return { list: false, members: () => locals };
      const local = locals.find((member) => member.name === name);
      return local && valueFor(local);
    };
    return { free, valueFor };
  }

  #fieldsOf(model: string): readonly Member[] {
    const document = this.index.document(this.index.fileNamed(model));
    return document?.kind === 'model' ? this.membersOf(document) : [];
  }

  #readMembers(document: SourceDocument): Member[] {
    const templates = () => this.index.withIncludes(document).flatMap((part) => part.pug('Template'));
    if (document.kind === 'pug')
      return templates().flatMap(({ locals }) => locals.map(readData).flatMap(declaredMembers));
    const declarations = document.data('Attributes', 'Model');
    const defaults = document.data('Defaults').flatMap(({ entries }) => defaultMembers(entries));
    const members = [...declarations.flatMap(declaredMembers), ...defaults];
    if (declarations.length > 0) return members;
    // With no Attributes, a module takes whatever it reads.
    const scripts = document.scripts().filter(({ fence }) => seesArguments(fence));
    return [...members, ...[...templates().flatMap(({ code }) => code ?? []), ...scripts].flatMap(argumentsReadIn)];
  }
}

function nodesOf(document: SourceDocument): SyntaxNode[] {
  return document.pug('Template').flatMap(({ nodes }) => nodes.map(({ node }) => node));
}

/** The accesses of some code to one name that it does not declare, such as `$refs`. */
export function accessesTo(name: string, { program }: ReadCode): Access[] {
  return new Values(program, NOTHING_KNOWN).accesses.filter(({ freeOwner }) => freeOwner === name);
}

/** Of the name alone, without quotes. */
export function rangeOfKey({ key }: Access, code: ReadCode): TextRange | undefined {
  return code.rangeOf(key.type === 'Identifier' ? key : withinQuotes(key));
}

export function withinQuotes({ start, end }: AnyNode): Pick<AnyNode, 'start' | 'end'> {
  return { start: start + 1, end: end - 1 };
}

/** The texts that an attribute's code chooses among, if it writes them all out. */
export function writtenStrings(code: string): string[] | undefined {
  return possibleStrings({ code, at: startOf({ filename: '', text: code }) });
}

/** Where each of those texts stands. */
export function stringsOf({ node, range }: ReadNode, attribute: string): DataWord[] {
  const { code = '', end = 0 } = attributeOf(node, attribute) ?? {};
  const [expression, texts] = [tryExpression(code), writtenStrings(code)];
  if (!expression || !texts) return [];
  const tests = everyNode(expression).flatMap((part) =>
    part.type === 'ConditionalExpression' ? everyNode(part.test) : [],
  );
  return everyNode(expression).flatMap((part) => {
    const text = code.slice(part.start + 1, part.end - 1);
    const isResult = part.type.endsWith('Literal') && !tests.includes(part) && texts.includes(text);
    return isResult ? { text, range: range(end - code.length + part.start + 1, text.length) } : [];
  });
}

export function outletAt(read: ReadNode): SlotOutlet | undefined {
  const { node, range } = read;
  const [named] = stringsOf(read, 'name');
  if (node.kind !== 'slot' || (attributeOf(node, 'name') && !named)) return undefined;
  const parameters = node.attributes.map(({ name }) => name).filter((name) => name !== 'name');
  const { start, end } = node.steps[0];
  return { name: named?.text || DEFAULT_SLOT, parameters, range: named?.range ?? range(start, end - start) };
}

function argumentsReadIn(code: ReadCode): Member[] {
  return accessesTo('$', code).flatMap((access) => {
    const [{ name }, range] = [access, rangeOfKey(access, code)];
    return range
      ? { name, path: [name], type: 'any', list: false, optional: true, keywords: {}, range, members: [] }
      : [];
  });
}

export function firstOfEachName<T extends { readonly name: string }>(all: readonly T[]): T[] {
  return all.filter((one, index) => all.findIndex(({ name }) => name === one.name) === index);
}
