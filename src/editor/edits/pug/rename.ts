import { partsNaming } from '../../../compiler/analyze/members.ts';
import type { TemplateKind } from '../../../compiler/tree.ts';
import { BIND } from '../../../html/names.ts';
import { refuse } from '../refuse.ts';
import { renameAttribute } from './change/attributes.ts';
import { refuseNewFault } from './check.ts';
import { openForEditing } from './edit.ts';
import { Names, type NameUse } from './syntax/names.ts';
import { attributeOf } from './syntax/node.ts';
import { replacement, type Splice } from './syntax/source.ts';
import { isPlainName, writeAccess, writeString } from './write/values.ts';

/** Turns each `$.from` of a module's template into `$.to`. Text and strings stay as they are. */
export function renameArgument(text: string, from: string, to: string): string {
  const template = openForEditing(text, 'module');
  const names =
    Names.of(template) ?? refuse("This template's JavaScript has a mistake.", 'Mend it in the code pane first.');
  const uses = names.uses.filter(({ name, scope }) => name === '$' && !scope);
  const splices = uses.flatMap((use) => renamings(use, from, to, names, template.habits.quote));
  if (from === to || splices.length === 0) return text;
  if (uses.some((use) => partsNaming(use, to).length > 0)) {
    refuse(`The template already reads \`$.${to}\`.`, 'Choose another name.');
  }
  const result = template.like(template.source.with(splices));
  refuseNewFault(template, result);
  return result.source.saved;
}

function renamings(use: NameUse, from: string, to: string, names: Names, quote: string): Splice[] {
  return partsNaming(use, from).map((part) => {
    if (part.type === 'MemberExpression') {
      const access = writeAccess(to, quote);
      return replacement(names.rangeOf(part, use.segment), `$${part.optional ? access.replace(/^\.?/, '?.') : access}`);
    }
    const key = isPlainName(to) && !part.computed ? to : writeString(to, quote);
    return replacement(names.rangeOf(part.key, use.segment), part.shorthand ? `${key}: ${from}` : key);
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
