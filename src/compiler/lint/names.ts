import type { AnyNode } from 'acorn';
import { full } from 'acorn-walk';
import { nearest } from '../../diagnostics/suggest.ts';
import type { Warning } from '../../diagnostics/warning.ts';
import { ON } from '../../html/names.ts';
import { memberUse, partsNaming } from '../analyze/members.ts';
import type { Reference } from '../analyze/scopes.ts';
import { constantString } from '../constant.ts';
import { isFunction, keyOf } from '../live/code.ts';
import { mutationsIn } from '../live/mutations.ts';
import { BROWSER_GLOBALS } from '../live/names.ts';
import { isProvided } from '../provided-names.ts';
import type { Template } from '../template.ts';
import { allNodes } from '../walk.ts';
import { freeUses, keyRange, type UserProgram } from './programs.ts';
import { isPluralPair, slipsFrom } from './slips.ts';

// A name that nothing declares may be a local of the render or a global of the page. So it gets a warning only where it
// is one slip from a name that is known.

/** The functions that a handler or a setup fence is given, and those of the browser that it most often calls. */
const PROVIDED_FUNCTIONS =
  `$emit $effect $cleanup $expose alert confirm prompt fetch setTimeout clearTimeout setInterval
  clearInterval requestAnimationFrame queueMicrotask structuredClone parseInt parseFloat encodeURIComponent`.split(
    /\s+/,
  );

/** What a browser can call and Node lacks, as far as its name might be near one of the user's. */
const WINDOW_FUNCTIONS = `open close stop print focus blur find scroll scrollTo scrollBy moveTo moveBy resizeTo resizeBy
  postMessage getSelection matchMedia Image Audio Option Range Text Worker File Comment require`.split(/\s+/);

/** Warns of each call of a function that nothing declares, and whose name is one slip from one that is declared. */
export function misspeltFunctions(programs: readonly UserProgram[]): Warning[] {
  const known = new Set([
    ...PROVIDED_FUNCTIONS,
    ...WINDOW_FUNCTIONS,
    ...BROWSER_GLOBALS,
    ...programs.flatMap(namesGiven),
  ]);
  const functions = programs.map((program) => ({ owner: program, names: functionsOf(program) }));
  return programs.flatMap((program) =>
    program.references.flatMap((reference) => {
      const { node, scope } = reference;
      const { name } = node;
      if (scope || known.has(name) || name in globalThis) return [];
      const inHandler = !!program.directiveAt(node)?.name.startsWith(ON);
      if (!isCalled(reference) && !(inHandler && program.isWhole(node))) return [];

      const hasBrowser = inHandler || program.role === 'setup';
      const isVisible = (owner: UserProgram): boolean =>
        owner === program ||
        owner.role === 'shared' ||
        (owner.role === 'server' ? program.role === 'template' && !inHandler : hasBrowser);
      const declared = functions.flatMap(({ owner, names }) => (isVisible(owner) ? names : []));
      const meant = [
        ...slipsFrom(name, declared).filter((other) => hasBrowser || !isPluralPair(name, other)),
        ...slipsFrom(name, hasBrowser ? PROVIDED_FUNCTIONS : []).filter((other) => !isPluralPair(name, other)),
      ].find((other) => !isGetSetPair(name, other));
      return meant ? warningAt(program, node, `Nothing declares the function \`${name}\`.`, meant) : [];
    }),
  );
}

/** Warns of each name in a view that is one slip from a local that it declares. */
export function misspeltLocals(program: UserProgram, declared: readonly string[]): Warning[] {
  const known = new Set([...declared, ...namesGiven(program)]);
  return program.references.flatMap(({ node, scope }) => {
    const { name } = node;
    if (scope || known.has(name) || name in globalThis || isProvided(name, 'view')) return [];
    // Express's own locals, and the app's, are in every view, and few views declare them.
    const meant =
      name.length > 3 && slipsFrom(name, declared).find((other) => other[0] === name[0] && !isPluralPair(name, other));
    return meant ? warningAt(program, node, `\`${name}\` is not among the locals that this view declares.`, meant) : [];
  });
}

/** Warns of each `$refs.name` for which the template has no `ref`. */
export function missingRefs(programs: readonly UserProgram[], { body }: Template): Warning[] {
  const directives = allNodes(body).flatMap((node) => ('directives' in node ? node.directives : []));
  const refs = directives.flatMap(({ name, value }) => (name === 'ref' && constantString(value)) || []);
  return programs.flatMap((program) => {
    const uses = program.role === 'template' || program.role === 'setup' ? freeUses(program, '$refs') : [];
    const missing = [...memberUse(uses, '$refs').names].filter((name) => !refs.includes(name));
    return missing.flatMap((name) => {
      const meant = nearest(name, refs);
      const message = `Nothing in this Template has \`ref="${name}"\`.`;
      const fix = meant
        ? `Did you mean \`${meant}\`?`
        : `Put \`ref="${name}"\` on an element${refs.length > 0 ? `, or use one of: ${[...new Set(refs)].join(', ')}` : ''}.`;
      return uses
        .flatMap((use) => partsNaming(use, name))
        .flatMap((part) => keyRange(program, part.type === 'Property' ? part.key : part.property) ?? [])
        .map((range) => ({ message, fix, replacement: meant, ...range }));
    });
  });
}

function warningAt(program: UserProgram, node: AnyNode, message: string, meant: string): Warning[] {
  const range = program.rangeOf(node);
  return range ? [{ message, fix: `Did you mean \`${meant}\`?`, replacement: meant, ...range }] : [];
}

/** `track?.()` says that the function may be missing. */
function isCalled({ node, parent }: Reference): boolean {
  return parent?.type === 'CallExpression' && parent.callee === node && !parent.optional;
}

function isGetSetPair(a: string, b: string): boolean {
  return a[0] !== b[0] && /^[gs]et/.test(a) && /^[gs]et/.test(b);
}

/** The free names that a program gives a value, as with `var` or `window.name = …`, or that it tests with `typeof`. */
function namesGiven(program: UserProgram): string[] {
  const assigned = mutationsIn(program).flatMap(({ target }) =>
    target.type === 'MemberExpression'
      ? ['window', 'globalThis', 'locals'].includes(Object(target.object).name)
        ? keyOf(target)
        : []
      : (Object(target).name ?? []),
  );
  const declaredOrTested = program.references.filter(
    ({ node, parent, scope }) =>
      !scope &&
      (Object(parent).id === node || Object(parent).operator === 'typeof' || /Pattern$/.test(parent?.type ?? '')),
  );
  return [...program.declared, ...assigned, ...declaredOrTested.map(({ node }) => node.name)];
}

/** What a program declares that may be a function. */
function functionsOf({ root, declared }: UserProgram): string[] {
  const names = new Set(declared);
  full(root, (node) => {
    if (node.type === 'FunctionDeclaration' && node.id) names.add(node.id.name);
    if (node.type !== 'VariableDeclarator' || node.id.type !== 'Identifier' || !node.init) return;
    if (isFunction(node.init)) names.add(node.id.name);
    else if (/^(?:Literal|TemplateLiteral|ArrayExpression|ObjectExpression|NewExpression)$/.test(node.init.type))
      names.delete(node.id.name);
  });
  return [...names];
}
