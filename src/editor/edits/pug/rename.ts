import { staticKey } from '../../../compiler/javascript.ts';
import type { TemplateKind } from '../../../compiler/tree.ts';
import { BIND } from '../../../html/names.ts';
import { refuse } from '../refuse.ts';
import { renameAttribute } from './change/attributes.ts';
import { refuseNewFault } from './check.ts';
import { openForEditing } from './edit.ts';
import { access } from './extract/arguments.ts';
import { Names, type Use } from './syntax/names.ts';
import { attributeOf } from './syntax/node.ts';
import { replacement, type Splice } from './syntax/source.ts';
import type { Template } from './syntax/template.ts';
import { isIdentifier, writeString } from './write/values.ts';

/** Turns each `$.from` of a module's template into `$.to`. Text and strings stay as they are. */
export function renameArgument(text: string, from: string, to: string): string {
  const template = openForEditing(text, 'module');
  const names =
    Names.of(template) ?? refuse("This template's JavaScript has a mistake.", 'Mend it in the code pane first.');
  const uses = names.uses.filter(({ name, scope }) => name === '$' && !scope);
  const splices = uses.flatMap((use) => renamings(use, from, to, names, template));
  if (from === to || splices.length === 0) return text;
  if (uses.some((use) => renamings(use, to, from, names, template).length > 0)) {
    refuse(`The template already reads \`$.${to}\`.`, 'Choose another name.');
  }
  const result = template.like(template.source.with(splices));
  refuseNewFault(template, result);
  return result.source.saved;
}

function renamings({ node, parent, piece }: Use, from: string, to: string, names: Names, template: Template): Splice[] {
  if (parent?.type === 'MemberExpression' && parent.object === node) {
    if (staticKey(parent.property, parent.computed) !== from) return [];
    const written = parent.optional ? access(to, template).replace(/^\.?/, '?.') : access(to, template);
    return [replacement(names.rangeOf(parent, piece), `$${written}`)];
  }
  if (parent?.type !== 'VariableDeclarator' || parent.init !== node || parent.id.type !== 'ObjectPattern') return [];
  const key = isIdentifier(to) ? to : writeString(to, template.habits.quote);
  return parent.id.properties.flatMap((part) => {
    if (part.type !== 'Property' || staticKey(part.key, part.computed) !== from) return [];
    const written = part.computed ? writeString(to, template.habits.quote) : key;
    return replacement(names.rangeOf(part.key, piece), part.shorthand ? `${key}: ${from}` : written);
  });
}

/** Renames an argument, bound or not, on each tag that names `module`. */
export function renameArgumentInCalls(
  text: string,
  kind: TemplateKind,
  module: string,
  from: string,
  to: string,
): string {
  let template = openForEditing(text, kind);
  for (const { id } of template.nodes.filter((node) => node.kind === 'module' && node.name === module)) {
    for (const prefix of ['', BIND]) {
      const node = template.node(id);
      if (attributeOf(node, prefix + from)) template = renameAttribute(template, node, prefix + from, prefix + to);
    }
  }
  return template.source.saved;
}
