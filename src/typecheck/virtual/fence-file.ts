import { outerNames } from '../../compiler/live/code.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import type { VirtualFile } from './file.ts';
import { BROWSER_NAMES, importOf } from './given-names.ts';
import type { ParsedFence, ParsedModule } from './parsed-module.ts';

type Role = ScriptFence['role'];

/** For each kind of fence, the kinds whose declarations it sees, nearest first, and the names that it is given. */
const SCOPES: Record<Role, { readonly sees: readonly Role[]; readonly given: readonly string[] }> = {
  plain: { sees: [], given: [] },
  shared: { sees: [], given: [] },
  setup: {
    sees: ['setup', 'plain', 'shared'],
    given: ['$', '$store', '$id', '$el', '$refs', '$emit', '$effect', '$cleanup', '$expose'],
  },
  server: { sees: ['server', 'shared'], given: ['$signal'] },
};

/**
 * A fence as an ES module that exports all its declarations. What is added comes after the user's code, so that a
 * comment such as `// @ts-check` stays at the top. `defined` has the globals of the option `scripts.define`.
 */
export function fenceFile(own: ParsedFence, module: ParsedModule, givenPath: string, defined: string[]): VirtualFile {
  const { role, language, text } = own.fence;
  const { sees, given } = SCOPES[role];
  const taken = new Set([...own.declared, ...own.types]);
  const take = (names: Iterable<string>): string[] => [...names].filter((name) => !taken.has(name) && taken.add(name));

  const others = sees.flatMap((seen) => module.fences.filter(({ fence }) => fence.role === seen));
  const imports = others.map(({ declared, types, path }) =>
    importOf(take([...declared, ...(language === 'ts' ? types : [])]), path),
  );
  imports.push(importOf(take([...given, ...(role === 'server' ? [] : Object.keys(BROWSER_NAMES))]), givenPath));
  if (role === 'server' && take(['$']).length > 0) imports.push(importOf(['$onServer'], givenPath, () => '$'));

  // A server fence reads locals, and any name may come from a fence that does not parse.
  const isOpen = role === 'server' || (role === 'setup' && module.isPartial);
  const free = isOpen ? outerNames(own, own.root).map(({ name }) => name) : [];
  const untyped = take([...defined, ...free.filter((name) => !(name in globalThis))]);

  const exports = [...own.declared, ...own.types].map((name) =>
    // The template runs after a server fence, so it keeps what that has tested, as in `if (!user) throw …`.
    role === 'server' && own.declared.has(name)
      ? `export const v$${name} = ${name};\n`
      : `export { ${name} as v$${name} };\n`,
  );
  const added = [...imports, ...untyped.map((name) => `import { v$any as ${name} } from 'v$any';\n`), ...exports];
  return {
    path: own.path,
    text: `${text}\n;\n${added.join('')}export {};`,
    segments: [{ offset: 0, source: own.source }],
  };
}
