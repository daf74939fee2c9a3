/*
 * Markup that moves into a new module can no longer see the variables around it. Each name that it uses is therefore
 * sorted: one that is declared inside the selection moves with it; a global, or a helper that the app provides, is still
 * in reach; and any other becomes an argument, with its uses rewritten to read from `$`. That goes for locals too: a
 * module would see them, but the next page that calls it may not have them. Where that would change what
 * the code does, the extraction is refused.
 */

import type { AnyNode } from 'acorn';
import { staticKey } from '../../../../compiler/javascript.ts';
import { rootOf } from '../../../../compiler/live/code.ts';
import { mutationsIn } from '../../../../compiler/live/mutations.ts';
import { BROWSER_GLOBALS, COMMON_GLOBALS } from '../../../../compiler/live/names.ts';
import { isProvided } from '../../../../compiler/provided-names.ts';
import { BIND, isBinding, isReservedArgument, ON } from '../../../../html/names.ts';
import { TOP_KEYWORDS } from '../../../../schema/read/keywords.ts';
import type { Field } from '../../../protocol/module.ts';
import { refuse } from '../../refuse.ts';
import { Names, type NameUse } from '../syntax/names.ts';
import { type SyntaxNode, within } from '../syntax/node.ts';
import { isContinuation } from '../syntax/runs.ts';
import { replacement, type Splice } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { writeAccess } from '../write/values.ts';
import { LEAVE_OUT } from './obstacles.ts';

/** What bears on an extraction from outside the template's own text. */
export interface ExtractionContext {
  /** The Pug of the files that it extends or includes. Left out for a partial, where any name may be its includer's. */
  readonly related?: readonly string[] | undefined;
  /** What the module's script fences declare. */
  readonly scriptNames?: readonly string[] | undefined;
  /** What its server fences load, which can be passed on as a local can. */
  readonly loadedNames?: readonly string[] | undefined;
  /** The module's Attributes, whose types the new module takes over. */
  readonly fields?: readonly Field[] | undefined;
}

export interface ExtractedArgument {
  readonly name: string;
  /** What the caller passes. */
  readonly code: string;
  /** Its name in the caller's `$`, if it comes from there. */
  readonly member: string | undefined;
  /** Whether the browser writes to it, so that the caller must hear. */
  isBound: boolean;
  /** Whether all that the module does with it is to print it. */
  isOnlyPrinted: boolean;
  /** Whether the markup always throws without it. */
  isNeeded: boolean;
}

/** Names whose value is that of one module's instance, or of one compiled function. */
const OF_THE_INSTANCE = [
  '$id',
  '$slots',
  '$el',
  '$refs',
  '$emit',
  'attributes',
  'block',
  'arguments',
  'pug_html',
  'pug_mixins',
];

/** What a selection takes from around it, and the splices that make it take the same from `$`. */
export function findArguments(
  template: EditableTemplate,
  run: readonly SyntaxNode[],
  { related, scriptNames = [], loadedNames = [] }: ExtractionContext,
): { found: ExtractedArgument[]; splices: Splice[] } {
  const names =
    Names.of(template) ?? refuse("This template's JavaScript has a mistake.", 'Mend it in the code pane first.');
  const moving = new Set(within(run));
  const others = related?.map((text) => Names.of(template.like(text)));
  const changes = mutationsIn({ root: names.program });
  refuseSharedVariables(names, moving, others ?? []);

  // A module sees the render's locals as they were given, so what a template may have set has to be passed.
  const set = new Set([
    ...loadedNames,
    ...assignedNames(names),
    ...(others ?? []).flatMap((other) => (other ? setBy(other) : [])),
  ]);
  // Pug's `each` also hides a local of its variable's name from its `else`.
  for (const { name, node } of names.declarations) if (node.kind === 'each' && !moving.has(node)) set.add(name);
  const isUnknown = others === undefined || others.includes(undefined);
  const isGlobal = (name: string): boolean =>
    COMMON_GLOBALS.has(name) || BROWSER_GLOBALS.has(name) || isProvided(name, template.kind);
  const mayBeSet = (name: string): boolean => set.has(name) || (isUnknown && !isGlobal(name));

  // In a handler, an unknown name may be a global of the browser's. A name that is called is one of the app's helpers.
  const free = names.uses.filter(({ declaration, segment }) => !declaration && moving.has(segment.node));
  const isCalled = ({ node, parent }: NameUse): boolean =>
    Object(parent).callee === node || Object(parent).tag === node;
  const helpers = new Set(free.filter(isCalled).map(({ name }) => name));
  const printed = free.filter(({ segment }) => !segment.attribute?.startsWith(ON)).map(({ name }) => name);
  const isData = (name: string): boolean =>
    printed.includes(name) && !helpers.has(name) && !(name in globalThis) && !isProvided(name, template.kind);

  const found: ExtractedArgument[] = [];
  const splices: Splice[] = [];
  for (const use of names.uses) {
    const { name, node, parent, scope, segment, declaration } = use;
    if (!moving.has(segment.node) || segment.start === segment.end) continue;
    if (name === '$' && (scope || template.kind === 'view')) {
      refuse(
        'In a module, `$` holds the arguments, and here it is something else.',
        'Give that variable another name first.',
      );
    }
    if (declaration ? moving.has(declaration.node) : scope && names.isWithin(scope, moving)) continue;
    const isDirective = template.kind === 'module' && isBinding(segment.attribute ?? '');
    if (!declaration) refuseUnreachable(use, scriptNames);
    const member = name === '$' ? memberOf(use) : undefined;
    const read: AnyNode = member === undefined ? node : (parent ?? node);

    const isAssigned = isLoopTarget(read, parent) || changes.some(({ target, method }) => !method && target === read);
    if (isAssigned && (member === undefined || !isDirective)) {
      refuse(`The selection assigns to \`${name}\`, and the rest of the file would no longer see that.`, LEAVE_OUT);
    }
    const isEvent = name === 'event' && !scope && segment.attribute?.startsWith(ON);
    if (name !== '$' && !declaration && (isEvent || name === '$store' || !(mayBeSet(name) || isData(name)))) continue;

    const isBindTarget = segment.attribute?.startsWith(BIND) && names.rangeOf(node, segment).start === segment.start;
    const isBound = isDirective && (isBindTarget || changes.some(({ target }) => rootOf(target) === node));
    if (isBound && member === undefined) {
      refuse(
        `\`${segment.attribute}\` writes to \`${name}\`, and this module would no longer know that its data changes.`,
        `Select the loop or the code that declares \`${name}\` too.`,
      );
    }

    const range = names.rangeOf(read, segment);
    const code = member === undefined ? name : `$${writeAccess(member, template.habits.quote)}`;
    const argument = found.find((one) => one.code === code) ?? add(found, member ?? name, code, member);
    argument.isBound ||= Boolean(isBound);
    const isRun = !segment.attribute?.startsWith(ON) && !isContinuation(segment.node);
    argument.isNeeded ||= isRun && names.throwsWithout(read, moving);
    argument.isOnlyPrinted &&=
      segment.node.kind === 'text' && template.source.slice(segment).trim() === template.source.slice(range);
    const key = parent?.type === 'Property' && parent.shorthand ? `${name}: ` : '';
    splices.push(replacement(range, `${key}$.${argument.name}`));
  }
  return { found, splices };
}

function add(found: ExtractedArgument[], wanted: string, code: string, member: string | undefined): ExtractedArgument {
  const plain = wanted.replace(/[^a-z\d]+(.?)/gi, (_all, letter: string, at: number) =>
    at > 0 ? letter.toUpperCase() : letter,
  );
  const word = /^[a-z]\w*$/i.test(wanted) ? wanted : /^[a-z]/i.test(plain) ? plain : `value${plain}`;
  const base =
    isReservedArgument(word) || word in Object.prototype || TOP_KEYWORDS.includes(word) ? `${word}Value` : word;
  let name = base;
  for (let number = 2; found.some((one) => one.name === name); number++) name = `${base}${number}`;
  const argument = { name, code, member, isBound: false, isOnlyPrinted: true, isNeeded: false };
  found.push(argument);
  return argument;
}

function memberOf({ node, parent }: NameUse): string {
  const isMember = parent?.type === 'MemberExpression' && parent.object === node;
  return (
    (isMember ? staticKey(parent.property, parent.computed) : undefined) ??
    refuse(
      'The selection uses `$` whole, so nobody can tell which arguments it needs.',
      'Name each one, as in `$.title`.',
    )
  );
}

function refuseUnreachable({ name, scope, segment }: NameUse, scriptNames: readonly string[]): void {
  if (OF_THE_INSTANCE.includes(name) || scope) {
    refuse(`\`${name}\` would mean the new module's own, and no longer this file's.`, LEAVE_OUT);
  }
  if (!scriptNames.includes(name)) return;
  refuse(
    `${segment.attribute ? `\`${segment.attribute}\`` : 'The selection'} uses \`${name}\` from this module's scripts, which the new module would not see.`,
    'Leave it out of the selection. Or remove it, extract, and have the new module `$emit` an event for it.',
  );
}

/** A variable cannot be declared in the module and used outside it, and a `return` would leave only the module. */
function refuseSharedVariables(
  names: Names,
  moving: ReadonlySet<SyntaxNode>,
  others: readonly (Names | undefined)[],
): void {
  for (const { name, node, scope } of names.declarations) {
    if (!moving.has(node) || names.isWithin(scope, moving)) continue;
    const isUsedHere = names.uses.some(
      (use) => use.name === name && use.scope === scope && !moving.has(use.segment.node),
    );
    const isUsedThere = others.some((other) => !other || other.uses.some((use) => use.name === name));
    if (!isUsedHere && !isUsedThere) continue;
    refuse(
      `\`${name}\` is declared in the selection and used outside it, and a module's variables are private.`,
      `Leave the line that declares \`${name}\` out of the selection, or take all its uses in.`,
    );
  }
  if (names.isCaught(moving))
    refuse(
      'The selection stands in a `try`, and a module that throws does so in its own way.',
      'Select the whole `try`.',
    );
  if (names.returnsFrom(moving)) refuse('A `return` in the selection would no longer end this template.', LEAVE_OUT);
}

function setBy(names: Names): string[] {
  return [...names.declarations.map(({ name }) => name), ...assignedNames(names)];
}

/** As in `- title = 'Home'`, `- for (key in map)` and `- locals.title = 'Home'`. */
function assignedNames({ program, uses }: Names): string[] {
  const targets = mutationsIn({ root: program }).flatMap(({ target, method }) => (method ? [] : target));
  return uses.flatMap(({ name, node, parent, scope }) => {
    if (scope) return [];
    if (targets.includes(node) || isLoopTarget(node, parent)) return name;
    const isOfLocals = name === 'locals' && parent?.type === 'MemberExpression' && targets.includes(parent);
    return (isOfLocals && staticKey(parent.property, parent.computed)) || [];
  });
}

function isLoopTarget(node: AnyNode, parent: AnyNode | undefined): boolean {
  return (parent?.type === 'ForInStatement' || parent?.type === 'ForOfStatement') && parent.left === node;
}
