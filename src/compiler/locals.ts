/*
 * A view declares its locals in a comment, `//- @locals`, and so may each file that it is made of. A page needs what
 * its layouts declare. It needs what an included file declares only if that file's markup is sure to run. And it needs
 * no name that it gives a value itself, as with `- var title` for a layout, or `each user in users` around an include.
 */

import { VengeanceError } from '../diagnostics/error.ts';
import { attempt } from '../diagnostics/outcome.ts';
import type { Position } from '../diagnostics/position.ts';
import type { Warning } from '../diagnostics/warning.ts';
import { type Declaration, readDeclaration } from '../schema/declaration.ts';
import { plainSchema } from '../schema/plain-schema.ts';
import type { Rule } from '../schema/runtime/rule.ts';
import { parseVirtualScript } from './analyze/parse-virtual-script.ts';
import { type Reference, resolveScopes } from './analyze/scopes.ts';
import type { LocalsSource } from './parse/sources.ts';
import type { Template } from './template.ts';
import type { Body, Node } from './tree.ts';
import { bodiesOf } from './walk.ts';

export interface DeclaredLocals {
  /** The fields of all the comments, as they are written. Undefined if no comment can be read. */
  readonly declaration: Declaration | undefined;
  /** The fields that a layout or an include requires, and that this view can still be rendered without. */
  readonly dispensable: ReadonlySet<string>;
  /** One for each comment that cannot be read. */
  readonly problems: readonly Warning[];
}

const NONE: DeclaredLocals = { declaration: undefined, dispensable: new Set(), problems: [] };
const known = new WeakMap<Template, DeclaredLocals>();

/** What a view's `//- @locals` comments declare. They are read on the first call, so production never pays for them. */
export function declaredLocals(template: Template): DeclaredLocals {
  if (template.localsComments.length === 0) return NONE;
  const locals = known.get(template) ?? readLocals(template);
  known.set(template, locals);
  return locals;
}

function readLocals(template: Template): DeclaredLocals {
  const problems: Warning[] = [];
  const read = template.localsComments.flatMap((source) => {
    const { value, error } = attempt(() => readDeclaration({ ...source, language: 'yaml' }));
    if (error) problems.push(unreadable(error, source.start));
    return error ? [] : [{ source, declaration: value }];
  });
  const [first] = read;
  if (!first) return { ...NONE, problems };

  const needOf = needsIn(template);
  const fields = new Map<string, { rule: Rule; owner: Declaration }>();
  const required = new Set<string>();
  for (const { source, declaration } of read) {
    for (const [name, rule] of Object.entries(declaration.rule.properties ?? {})) {
      const need = needOf(name, source);
      if (need !== 'never' && !fields.has(name)) fields.set(name, { rule, owner: declaration });
      if (need === 'always' && !rule.optional) required.add(name);
    }
  }
  const entries = [...fields];
  const properties = Object.fromEntries(entries.map(([name, { rule }]) => [name, rule]));
  const rule: Rule = { ...(first.source.from === 'view' && first.declaration.rule), types: ['object'], properties };
  const withDefaults = entries.filter(([, field]) => field.rule.default !== undefined);
  const declaration: Declaration = {
    names: [...fields.keys()],
    positions: new Map(entries.map(([name, { owner }]) => [name, owner.positions.get(name) ?? template.start])),
    defaults: Object.fromEntries(withDefaults.map(([name, { owner }]) => [name, owner.defaults[name]])),
    references: read.flatMap((part) => part.declaration.references),
    schema: plainSchema(rule),
    rule,
    writtenDefaults: read.flatMap((part) => part.declaration.writtenDefaults),
  };
  const dispensable = declaration.names.filter((name) => !properties[name]?.optional && !required.has(name));
  return { declaration, dispensable: new Set(dispensable), problems };
}

/** A fault in a comment, which is only a warning, since Pug renders the view all the same. */
export function unreadable(error: VengeanceError, start: Position): Warning {
  const { message, fix, at = start } = VengeanceError.problemOf(error);
  return { message: `This \`@locals\` comment is not used: ${message.replace('This fence', 'Its body')}`, fix, at };
}

/** Tells how far the view needs a local that one of its files declares. */
function needsIn({
  body,
  analysis,
  localsComments,
}: Template): (name: string, source: LocalsSource) => 'always' | 'sometimes' | 'never' {
  if (localsComments.every(({ from }) => from === 'view')) return () => 'always';
  const { references } = resolveScopes(parseVirtualScript(body, analysis.unusedMixins).program, true);
  const supplied = new Set(references.filter(isSupplied).map(({ node }) => node.name));
  const certain = filesThatAlwaysRun(body);
  return (name, { from, start }) => {
    if (from === 'view') return 'always';
    if (supplied.has(name)) return analysis.freeNames.has(name) ? 'sometimes' : 'never';
    return from === 'layout' || certain.has(start.file.filename) ? 'always' : 'sometimes';
  };
}

function isSupplied({ node, parent, scope }: Reference): boolean {
  if (parent?.type === 'VariableDeclarator') return parent.id === node || scope !== undefined;
  if (parent?.type === 'AssignmentExpression') return parent.left === node || scope !== undefined;
  return scope !== undefined || parent?.type === 'ObjectPattern' || parent?.type === 'ArrayPattern';
}

/** The files that have a node outside all branches, loops, mixins and slots. */
function filesThatAlwaysRun(body: Body, found = new Set<string | undefined>()): Set<string | undefined> {
  for (const node of body) {
    if (node.kind === 'element' || node.kind === 'group' || node.kind === 'head') {
      for (const inner of bodiesOf(node)) filesThatAlwaysRun(inner, found);
    }
    if (node.kind !== 'group') found.add(fileOf(node));
  }
  return found;
}

function fileOf(node: Node): string | undefined {
  switch (node.kind) {
    case 'print':
      return node.value.at.file.filename;
    case 'each':
    case 'eachOf':
      return node.list.at.file.filename;
    case 'case':
      return node.subject.at.file.filename;
    case 'if':
      return node.branches[0]?.test?.at.file.filename;
    default:
      return 'at' in node ? node.at?.file.filename : undefined;
  }
}
