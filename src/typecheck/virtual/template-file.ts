import type { AnyNode } from 'acorn';
import type { Reference } from '../../compiler/analyze/scopes.ts';
import { assignedKeys } from '../../compiler/lint/data-paths.ts';
import type { UserProgram } from '../../compiler/lint/programs.ts';
import { BROWSER_GLOBALS, COMMON_GLOBALS } from '../../compiler/live/names.ts';
import { OWN_PREFIX } from '../../compiler/tree.ts';
import { ON } from '../../html/names.ts';
import type { Declaration } from '../../schema/declaration.ts';
import type { TemplateFacts, VirtualFile } from './file.ts';
import { importOf } from './given-names.ts';
import type { ParsedFence } from './parsed-module.ts';
import type { TypedScriptWriter } from './typed-script.ts';

/** A template's names, and where the free ones may come from. */
export interface Surroundings {
  readonly program: UserProgram;
  readonly declaration: Declaration | undefined;
  readonly defaults?: object | undefined;
  readonly fences: readonly ParsedFence[];
  readonly givenPath: string;
  /** The names that the file at `givenPath` exports. */
  readonly given: readonly string[];
}

/** A page's scripts put anything on these, so they are `any`, as a local is. */
const OPEN_GLOBALS = ['window', 'globalThis', 'Vengeance'];

/**
 * A template as a JavaScript module, whose default export is its function. `script` has been given the template's body,
 * and this adds a declaration for each free name. An undeclared local is `any`, and hides a global such as `name`.
 */
export function templateFile(path: string, script: TypedScriptWriter, surroundings: Surroundings): VirtualFile {
  const { program, fences, givenPath, given } = surroundings;
  const imports: string[] = [];
  const variables: string[] = [];
  for (const [name, uses] of usesByName(program)) {
    const inBrowserOnly = uses.every(({ node }) => program.directiveAt(node)?.name.startsWith(ON));
    const owners = fences.filter(
      ({ declared, fence }) => declared.has(name) && (inBrowserOnly || ['shared', 'server'].includes(fence.role)),
    );
    const owner = owners.find(({ fence }) => fence.role !== 'plain') ?? owners[0];
    const from = owner?.path ?? (given.includes(name) ? givenPath : undefined);
    const isGlobal = COMMON_GLOBALS.has(name) || (inBrowserOnly && BROWSER_GLOBALS.has(name));
    if (name === 'arguments' || (!from && isGlobal && !OPEN_GLOBALS.includes(name))) continue;

    // A `var` at the top starts with the local's value, so only one that is set once, ahead of any use, has its own type.
    const hasVar = uses.some(isDeclarator);
    if (hasVar && uses.every((use, index) => (index === 0 ? isInitialised(use) : !isWrite(use)))) continue;
    // A view may give a local a new value, of any type.
    const isTyped = from && !hasVar && (owner || !uses.some(isWrite));
    if (from) imports.push(importOf([name], from, () => `v$$${name}`));
    variables.push(`${hasVar ? 'var' : 'let'} ${name} = ${isTyped ? `v$$${name}` : 'v$any'};`);
  }

  const isVar = (line: string): boolean => line.startsWith('var');
  const head = [
    `// @ts-check\n${imports.join('')}`,
    ...variables.filter((line) => !isVar(line)),
    'export default function () {',
    ...variables.filter(isVar),
    '',
  ].join('\n');
  const shift = head.length;
  return {
    path,
    text: `${head}${script.text}\n}\n`,
    segments: script.segments.map(({ offset, source }) => ({ offset: offset + shift, source })),
    facts: factsOf(surroundings),
    regions: script.regions.map((region) => ({ ...region, start: region.start + shift, end: region.end + shift })),
  };
}

function factsOf({ program, declaration, defaults, fences, given }: Surroundings): TemplateFacts {
  const own = program.references.filter((use) => (use.scope || isDeclarator(use)) && use.node.name !== 'event');
  const onServer = fences.filter(({ fence }) => fence.role === 'server');
  return {
    program,
    declaration,
    defaults,
    assigned: new Set([program, ...fences.map((fence) => fence.program)].flatMap(assignedKeys)),
    dataNames: new Set(given.includes('$') ? ['$'] : given),
    fenceNames: new Set(fences.flatMap(({ declared }) => [...declared])),
    hasServerFence: onServer.length > 0,
    ruledOut: onServer.flatMap(({ root }) => root.body.flatMap(throwingTest)),
    variables: new Set(own.map(({ node }) => node.name)),
  };
}

/** The `test` of `if (test) throw …`. */
function throwingTest(statement: AnyNode): AnyNode[] {
  if (statement.type !== 'IfStatement') return [];
  const { test, consequent } = statement;
  const last = consequent.type === 'BlockStatement' ? consequent.body.at(-1) : consequent;
  return last?.type === 'ThrowStatement' ? [test] : [];
}

/** The uses of each free name, in the order written. */
function usesByName({ references }: UserProgram): Map<string, Reference[]> {
  const uses = new Map<string, Reference[]>();
  for (const reference of references) {
    const { name } = reference.node;
    if (reference.scope || name.startsWith(OWN_PREFIX)) continue;
    if (!uses.has(name)) uses.set(name, []);
    uses.get(name)?.push(reference);
  }
  return uses;
}

function isDeclarator({ node, parent }: Reference): boolean {
  return parent?.type === 'VariableDeclarator' && parent.id === node;
}

function isInitialised(use: Reference): boolean {
  return isDeclarator(use) && !!Object(use.parent).init;
}

function isWrite(use: Reference): boolean {
  return isDeclarator(use) || (use.parent?.type === 'AssignmentExpression' && use.parent.left === use.node);
}
