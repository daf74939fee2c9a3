import type { AnyNode } from 'acorn';
import { isIdentifier, tryProgram } from '../../compiler/javascript.ts';
import { OWN_PREFIX } from '../../compiler/tree.ts';
import { modelImportsIn } from '../../editor/edits/model-imports.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { type Interfaces, stringsOf } from '../interfaces.ts';
import { readScript, seesArguments } from '../read/code.ts';
import type { SourceDocument } from '../read/document.ts';
import { touches } from '../read/ranges.ts';
import type { Caret, Completion, Completions } from '../types.ts';
import { type Access, Values } from '../values.ts';
import { memberItem, offer, offerNames, plainItems } from './items.ts';
import { CARET, markedTexts, typedIn } from './marked.ts';

/** Where completions are asked for. */
export interface CompletionSite {
  readonly interfaces: Interfaces;
  readonly caret: Caret;
  /** The module whose `$` the code reads. */
  readonly module: SourceDocument | undefined;
  /** The view whose locals it reads. */
  readonly view: SourceDocument | undefined;
}

const IN_MODULES = ['$', '$slots', '$refs', '$store', '$emit', '$id'];

export function completeScript(fence: ScriptFence, offset: number, site: CompletionSite): Completions | undefined {
  const own = seesArguments(fence) ? site : { ...site, module: undefined };
  for (const text of markedTexts(fence.text, offset)) {
    const script = readScript({ ...fence, text });
    if (!script) continue;
    const imported = modelImportsIn(script.fence).find(({ name }) => name.includes(CARET));
    if (imported) return offerNames(site.interfaces.index, { kind: 'model', typed: typedIn(imported.name) });
    return completeCode(script.program, own, false);
  }
  return completeBrokenCode(fence.text.slice(0, offset), own, false);
}

/** Where the code around the caret does not parse, the path that leads up to it still does. */
export function completeBrokenCode(
  before: string,
  site: CompletionSite,
  offersNames: boolean,
): Completions | undefined {
  const path = before.split(/[^\p{ID_Continue}$.?]/u).at(-1) ?? '';
  const program = tryProgram(path.replace(/^[.?]+/, '') + CARET);
  return program && completeCode(program, site, offersNames);
}

/** `program` holds `CARET`. A script's own names are left to the code editor, so only a template `offersNames`. */
export function completeCode(
  program: AnyNode & { type: 'Program' },
  site: CompletionSite,
  offersNames: boolean,
): Completions | undefined {
  const values = new Values(program, site.interfaces.surroundings(site.module, site.view));
  const access = values.accesses.find(({ name }) => name.includes(CARET));
  if (access) {
    const items = membersAfter(access, values, site);
    return offer(
      typedIn(access.name),
      access.key.type === 'Identifier' ? items.filter(({ label }) => isIdentifier(label)) : items,
    );
  }
  const word = values.references.find(({ node }) => node.name.includes(CARET))?.node;
  return word && offersNames ? offer(typedIn(word.name), namesAt(word.start, values, site)) : undefined;
}

function membersAfter({ freeOwner, owner }: Access, values: Values, site: CompletionSite): Completion[] {
  const { interfaces, module, caret } = site;
  if (freeOwner === '$slots')
    return plainItems(
      interfaces.slotsOf(module).map(({ name }) => name),
      'slot',
    );
  if (freeOwner === '$refs') {
    const nodes = (module ? interfaces.index.withIncludes(module) : []).flatMap((part) =>
      part.pug('Template').flatMap(({ nodes }) => nodes),
    );
    return plainItems(
      nodes.flatMap((read) => stringsOf(read, 'ref')).map(({ text }) => text),
      'variable',
    );
  }
  const value = owner();
  if (value?.list) return plainItems(['length'], 'field');
  // In a module with no Attributes, the half-typed name counts as an argument too.
  const members = (value?.members() ?? []).filter(
    ({ range }) => range.file !== module?.file.filename || !touches(range, caret),
  );
  const isUndeclared = freeOwner === '$' ? module?.data('Attributes').length === 0 : !value;
  const read = values.accesses.filter(
    (one) => isUndeclared && freeOwner && one.freeOwner === freeOwner && !one.name.includes(CARET),
  );
  return [
    ...members.map((member) => memberItem(member)),
    ...plainItems(
      read.map(({ name }) => name),
      'field',
    ),
  ];
}

function namesAt(offset: number, { references }: Values, { interfaces, module, view }: CompletionSite): Completion[] {
  const visible = references.filter(({ scope }) => !scope || (scope.start <= offset && offset < scope.end));
  const namesOf = (isDeclared: boolean): string[] =>
    visible
      .flatMap(({ node, scope }) => ((scope !== undefined) === isDeclared ? node.name : []))
      .filter((name) => !name.includes(CARET) && !name.startsWith(OWN_PREFIX));
  const members = interfaces
    .membersOf(module ?? view)
    .filter(({ name }) => isIdentifier(name) && !name.includes(CARET));
  return [
    ...plainItems(namesOf(true).reverse(), 'variable'),
    ...members.map((member) => memberItem(member, module ? '$.' : '')),
    ...plainItems(module?.scripts().flatMap(({ declared }) => [...declared]) ?? [], 'variable'),
    ...plainItems([...(module ? IN_MODULES : []), ...namesOf(false)], 'variable'),
  ];
}
