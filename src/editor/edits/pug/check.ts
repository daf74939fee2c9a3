import parser from 'pug-parser';
import stripComments from 'pug-strip-comments';
import walk from 'pug-walk';
import { analyze } from '../../../compiler/analyze/index.ts';
import { Lowering } from '../../../compiler/parse/lower.ts';
import { fromPug } from '../../../compiler/parse/pug-error.ts';
import type { PugBlock } from '../../../compiler/parse/pug-tree.ts';
import { Sources } from '../../../compiler/parse/sources.ts';
import type { TemplateKind } from '../../../compiler/tree.ts';
import { VengeanceError } from '../../../diagnostics/error.ts';
import { attempt } from '../../../diagnostics/outcome.ts';
import { sourceFile, startOf } from '../../../diagnostics/position.ts';
import { refuse } from '../refuse.ts';
import { Names } from './syntax/names.ts';
import { isTag, type SyntaxNode, stepsOfType } from './syntax/node.ts';
import type { LexerStep, LexerToken } from './syntax/steps.ts';
import { EditableTemplate } from './syntax/template.ts';

/** Reads a whole file's Pug. Throws `PUG_SYNTAX` unless Pug can parse it. */
export function openTemplate(text: string, kind: TemplateKind): EditableTemplate {
  try {
    const template = new EditableTemplate(text, kind);
    parse(template);
    return template;
  } catch (error) {
    const sources = sourcesOf(text);
    throw fromPug(error, sources, sources.entry.start);
  }
}

function sourcesOf(text: string): Sources {
  const file = sourceFile('template', text);
  return new Sources({ text: file.text, start: startOf(file) });
}

function parse({ steps, kind, nodes }: EditableTemplate): PugBlock {
  // Pug logs a warning for each tag with two lists of attributes, so it is given them as one.
  const joined = new Map<LexerStep, readonly LexerToken[]>();
  for (const [first, ...later] of nodes.filter(isTag).map((node) => stepsOfType(node, 'start-attributes'))) {
    const moved = later.flatMap(({ tokens }) => tokens.slice(1, -1));
    if (first) joined.set(first, first.tokens.toSpliced(-1, 0, ...moved));
    for (const step of later) joined.set(step, []);
  }
  const tokens = steps.flatMap((step) => joined.get(step) ?? step.tokens);
  // No file is loaded, and only the name of a Pug file lets an include have children.
  const named = tokens.map((token) => (token.type === 'path' ? { ...token, val: 'file.pug' } : token));
  const reader = new parser.Parser(stripComments(named, {}), { filename: 'template', plugins: [] });
  if (kind === 'module') reader.inMixin = 1;
  return reader.parse();
}

/** What the compiler has against a template, as far as it can tell without other files. */
function faultOf(template: EditableTemplate): VengeanceError | undefined {
  const sources = sourcesOf(template.source.saved);
  try {
    const tree = parse(template);
    walk(
      tree,
      (node) => {
        const isFile = ['Include', 'RawInclude', 'Extends'].includes(node.type);
        if (isFile) Object.assign(node, { type: 'Block', nodes: Object(node).block?.nodes ?? [] });
      },
      { includeDependencies: false },
    );
    analyze(new Lowering(template.kind, sources).body(tree, { inMixin: false }), template.kind);
    return undefined;
  } catch (error) {
    return fromPug(error, sources, sources.entry.start);
  }
}

/** A file that already has a mistake may still be edited, since that is how it is mended. */
export function refuseNewFault(before: EditableTemplate | undefined, after: EditableTemplate): void {
  const fault = faultOf(after);
  if (!fault || (before && faultOf(before) && !attempt(() => parse(after)).error)) return;
  const { message, fix } = VengeanceError.problemOf(fault);
  refuse(`That would break the template. ${message}`, fix, fault);
}

/**
 * Refuses an edit that puts a variable or a mixin out of reach of code that used it. The code of `added` is new, and is
 * not checked.
 */
export function refuseLostNames(before: EditableTemplate, after: EditableTemplate, added?: SyntaxNode): void {
  const had = strayNames(before);
  if (!had) return;
  for (const name of strayNames(after, added) ?? []) {
    const index = had.indexOf(name);
    if (index < 0) {
      refuse(
        `\`${name}\` would be used where it is not declared.`,
        `Keep each use of \`${name}\` inside or after what declares it, or change the use first.`,
      );
    }
    had.splice(index, 1);
  }
}

/** Gives an entry for each use of a name that the file does not declare ahead of it. */
function strayNames(template: EditableTemplate, ignored?: SyntaxNode): string[] | undefined {
  const { nodes } = template;
  const uses = Names.of(template)?.uses.filter(({ segment }) => segment.node !== ignored);
  const stray = uses?.filter(({ node, scope, declaration }) => {
    return !scope || (declaration !== undefined && declaration.id.start > node.start && !declaration.isFunction);
  });
  const isDefined = (name: string, offset: number): boolean =>
    nodes.some((node) => node.kind === 'mixin' && node.name === name && (node.start < offset || isHoisted(node.id)));
  const isHoisted = (id: string): boolean => !id.includes('.') && nodes.some(({ kind }) => kind === 'extends');
  const calls = nodes.filter(({ kind, name, start }) => kind === 'mixinCall' && !isDefined(name, start));
  return stray && [...stray.map(({ name }) => name), ...calls.map(({ name }) => `+${name}`)];
}
