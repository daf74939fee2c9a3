import { isIdentifier } from '../../compiler/javascript.ts';
import { REAL_EVENTS } from '../../compiler/lint/events.ts';
import { BUILT_IN_TAGS } from '../../compiler/parse/built-in-tags.ts';
import type { TemplateKind } from '../../compiler/tree.ts';
import type { Excerpt } from '../../diagnostics/position.ts';
import { stringIn } from '../../editor/edits/pug/syntax/heads.ts';
import { attributeOf, type SyntaxAttribute, type SyntaxNode } from '../../editor/edits/pug/syntax/node.ts';
import { hostOf, letsOwnSlot } from '../../editor/edits/pug/syntax/slots.ts';
import { BIND, DEFAULT_SLOT, ON } from '../../html/names.ts';
import { isRequired } from '../describe.ts';
import { type SlotOutlet, writtenStrings } from '../interfaces.ts';
import type { Member } from '../read/data.ts';
import type { SourceDocument } from '../read/document.ts';
import { type ReadPug, readPug } from '../read/pug.ts';
import { offsetIn } from '../read/ranges.ts';
import type { Completion, Completions } from '../types.ts';
import { type CompletionSite, completeBrokenCode, completeCode } from './code.ts';
import { completeData } from './data.ts';
import { memberItem, offer, offerNames, plainItems } from './items.ts';
import { CARET, markedTexts, typedIn } from './marked.ts';

const LET = 'let:';

export function completePug(
  excerpt: Excerpt,
  kind: TemplateKind,
  offset: number,
  site: CompletionSite,
): Completions | undefined {
  const pug = readMarked(excerpt, kind, offset);
  if (!pug) return undefined;
  const locals = pug.locals.find(({ text }) => text.includes(CARET));
  if (locals) {
    const written = { ...locals, text: locals.text.replace(CARET, '') };
    return completeData(written, offsetIn(written, site.caret) ?? 0, site.interfaces.index);
  }
  const inCode = (): Completions | undefined => {
    const snippet = pug.snippets.find((one) => one.includes(CARET));
    if (pug.code) return completeCode(pug.code.program, site, true);
    return snippet === undefined ? undefined : completeBrokenCode(typedIn(snippet), site, true);
  };
  for (const { node } of pug.nodes) {
    if (node.name.includes(CARET) && (node.kind === 'module' || node.name === CARET)) return completeTag(node, site);
    for (const attribute of node.attributes) {
      if (attribute.name.includes(CARET)) return completeAttribute(node, typedIn(attribute.name), site);
      if (attribute.code?.includes(CARET)) return completeValue(node, attribute, site, inCode);
    }
  }
  return inCode();
}

/** Lines above the caret are skipped only as a last resort: one that fails may open the bracket that the caret is in. */
function readMarked(excerpt: Excerpt, kind: TemplateKind, offset: number): ReadPug | undefined {
  const texts = markedTexts(excerpt.text, offset);
  const isBelow = (start: number): boolean => start > offset;
  for (const maySkip of [isBelow, (start: number, end: number) => isBelow(start) || end < offset]) {
    let lexed: ReadPug | undefined;
    for (const text of texts) {
      const read = readPug({ ...excerpt, text }, kind, maySkip);
      if (read?.code) return read;
      lexed ??= read;
    }
    if (lexed) return lexed;
  }
  return undefined;
}

function completeTag(node: SyntaxNode, { interfaces: { index } }: CompletionSite): Completions {
  const typed = typedIn(node.name);
  if (attributeOf(node, 'is'))
    return offer(
      typed,
      plainItems(
        index.names.map((name) => name.split('.')[0] ?? ''),
        'module',
      ),
    );
  const labelOf = (name: string): string => (node.kind === 'module' ? name : `m.${name}`);
  const builtIn = Array.from(BUILT_IN_TAGS.keys(), (name): Completion => {
    return { label: labelOf(name), kind: 'keyword', documentation: index.document(index.fileNamed(name))?.description };
  });
  const others = typed.includes('.') ? [] : builtIn;
  return offerNames(index, { kind: 'module', typed, labelOf, others });
}

function completeAttribute(node: SyntaxNode, typed: string, site: CompletionSite): Completions {
  const members = argumentsOf(node, site).sort((a, b) => Number(isRequired(b)) - Number(isRequired(a)));
  const isGiven = (name: string): boolean =>
    !!(attributeOf(node, name) ?? attributeOf(node, BIND + name) ?? (name === 'id' && node.htmlId));
  const prefix = typed.startsWith(BIND) && site.module ? BIND : '';
  const hasNamedSlot = slotsOf(hostOf(node.parent), site).some(({ name }) => name !== DEFAULT_SLOT);
  const items = [
    ...members.filter(({ name }) => !isGiven(name)).map((member) => memberItem(member, prefix)),
    ...plainItems(hasNamedSlot ? ['slot'] : [], 'keyword'),
    ...plainItems(
      parametersFor(node, site).map((name) => LET + name),
      'variable',
    ),
    ...plainItems(typed.startsWith(ON) && site.module ? Array.from(REAL_EVENTS, (name) => ON + name) : [], 'event'),
  ];
  return offer(
    typed,
    items.filter(({ label }) => !isGiven(label)),
  );
}

/** What `let:` can take on a tag: the parameters of the slot that it fills, or of its own module's default slot. */
function parametersFor(node: SyntaxNode, site: CompletionSite): string[] {
  const host = hostOf(node.parent);
  const isOwn = letsOwnSlot(node) || !host;
  const slot = (isOwn ? undefined : stringIn(attributeOf(node, 'slot')?.code)) ?? DEFAULT_SLOT;
  return slotsOf(isOwn ? node : host, site).flatMap(({ name, parameters }) => (name === slot ? parameters : []));
}

function completeValue(
  node: SyntaxNode,
  { name, code = '' }: SyntaxAttribute,
  site: CompletionSite,
  inCode: () => Completions | undefined,
): Completions | undefined {
  const text = writtenStrings(code)?.find((one) => one.includes(CARET));
  if (text === undefined && !isIdentifier(code)) return inCode();
  const typed = typedIn(text ?? code);
  const written = (value: unknown): string | undefined =>
    text === undefined ? JSON.stringify(value) : typeof value === 'string' ? value : undefined;
  const itemsOf = (values: readonly unknown[], kind: Completion['kind']): Completion[] =>
    plainItems(
      values.flatMap((value) => written(value) ?? []),
      kind,
    );
  const others = text === undefined ? (inCode()?.items ?? []) : [];

  if (name === 'slot')
    return offer(
      typed,
      itemsOf(
        slotsOf(hostOf(node.parent), site).flatMap(({ name }) => (name === DEFAULT_SLOT ? [] : name)),
        'slot',
      ),
    );
  if (name === 'is' && node.kind === 'module') {
    const labelOf = (full: string): string | undefined =>
      full.startsWith(`${node.name}.`) ? written(full.slice(node.name.length + 1)) : undefined;
    return offerNames(site.interfaces.index, { kind: 'module', typed, labelOf, others });
  }
  const options = argumentsOf(node, site).flatMap((member) => (member.name === name ? optionsOf(member) : []));
  return offer(typed, [...itemsOf(options, 'value'), ...others]);
}

function optionsOf({ keywords, type, list }: Member): unknown[] {
  if (list) return [];
  return Array.isArray(keywords.enum) ? keywords.enum : type === 'boolean' ? [true, false] : [];
}

function argumentsOf(tag: SyntaxNode, site: CompletionSite): Member[] {
  return calleesOf(tag, site).flatMap((callee) => site.interfaces.membersOf(callee));
}

function slotsOf(tag: SyntaxNode | undefined, site: CompletionSite): SlotOutlet[] {
  return (tag ? calleesOf(tag, site) : []).flatMap((callee) => site.interfaces.slotsOf(callee));
}

function calleesOf(tag: SyntaxNode, { interfaces, module }: CompletionSite): SourceDocument[] {
  const callees = interfaces
    .calleesOf(tag, module?.file.filename)
    .flatMap((file) => interfaces.index.document(file) ?? []);
  return callees.filter(({ kind }) => kind === 'module');
}
