import { constantString } from '../../compiler/constant.ts';
import type { Template } from '../../compiler/template.ts';
import type { Call, Element } from '../../compiler/tree.ts';
import { allNodes } from '../../compiler/walk.ts';
import { printMember, printMembers } from '../../schema/typescript.ts';
import { specifierOf, type VirtualFile } from './file.ts';
import type { ParsedModule } from './parsed-module.ts';

/** The names that Vengeance gives to a module's code, with their types. */
export type GivenNames = Readonly<Record<string, string>>;

/** The timers are the browser's, also in a project that has the types of Node. */
export const BROWSER_NAMES: GivenNames = {
  process: '{ env: Record<string, string | undefined> }',
  global: 'typeof globalThis',
  setTimeout: 'Window["setTimeout"]',
  setInterval: 'Window["setInterval"]',
};

/** All but `$`, which `dataTypes` gives. */
export function instanceNames({ template, isPartial }: ParsedModule): GivenNames {
  const tags = allNodes(template?.body ?? []).filter((node) => node.kind === 'element' || node.kind === 'call');
  return {
    $store: 'any',
    $id: '(name?: unknown) => string',
    $slots: 'Record<string, any>',
    $el: template ? rootType(template) : 'any',
    $refs: isPartial ? 'any' : refsType(tags),
    $emit: '(type: string, detail?: unknown) => boolean',
    $effect: '(effect: () => unknown) => void',
    $cleanup: '(cleanup: () => unknown) => void',
    $expose: '(members: object) => void',
    $signal: 'AbortSignal',
  };
}

/** Code in JavaScript can declare no type, so it imports each name from this file. */
export function givenFile(path: string, names: GivenNames): VirtualFile {
  const lines = Object.entries(names).map(([name, type]) => `export declare const v$${name}: ${type};`);
  return { path, text: `export {};\n${lines.join('\n')}`, segments: [] };
}

/** Imports names from a virtual file, which exports each behind our prefix. */
export function importOf(names: readonly string[], file: string, localName = (name: string): string => name): string {
  if (names.length === 0) return '';
  return `import { ${names.map((name) => `v$${name} as ${localName(name)}`).join(', ')} } from ${specifierOf(file)};\n`;
}

/** What a module tag stands for is up to that module. */
function elementType(tags: readonly (Element | Call)[]): string {
  const names = tags.map((tag) => (tag.kind === 'element' && typeof tag.name === 'string' ? tag.name : undefined));
  if (names.length === 0 || names.includes(undefined)) return 'any';
  return [...new Set(names)].map((name) => `v$Element<${JSON.stringify(name)}>`).join(' | ');
}

function rootType({ analysis }: Template): string {
  return elementType([...analysis.roots]);
}

function refsType(tags: readonly (Element | Call)[]): string {
  const refs = new Map<string, (Element | Call)[]>();
  for (const tag of tags) {
    const ref = tag.directives.find(({ name }) => name === 'ref');
    const name = ref && constantString(ref.value);
    if (name !== undefined) refs.set(name, [...(refs.get(name) ?? []), tag]);
  }
  return printMembers(Array.from(refs, ([name, owners]) => printMember(name, elementType(owners))));
}
