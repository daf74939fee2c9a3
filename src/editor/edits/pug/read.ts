import { constantOf } from '../../../compiler/constant.ts';
import type { TemplateKind } from '../../../compiler/tree.ts';
import type { Json } from '../../protocol/files.ts';
import type { TemplateNode, WrittenValue } from '../../protocol/template.ts';
import { takesChildren } from './change/rules.ts';
import { openTemplate } from './check.ts';
import { Names } from './syntax/names.ts';
import { type SyntaxNode, soleText, type WrittenAttribute } from './syntax/node.ts';
import { hostOf, slotOf } from './syntax/slots.ts';

export interface ReadOptions {
  readonly kind: TemplateKind;
  /** Where the text starts in its file, if it is a fence. */
  readonly firstLine?: number | undefined;
  readonly firstColumn?: number | undefined;
}

/** The tree of one file. Throws `PUG_SYNTAX`, with a position in `text`, unless Pug can parse it. */
export function readTemplate(text: string, { kind, firstLine = 1, firstColumn = 1 }: ReadOptions): TemplateNode[] {
  const template = openTemplate(text, kind);
  const { source } = template;
  const names = Names.of(template);

  const show = (node: SyntaxNode): TemplateNode => {
    // The positions are the lexer's even where its columns drift, since they must match the compiler's.
    const { line, column } = node.steps[0].first.loc.start;
    const own = soleText(node);
    return {
      id: node.id,
      kind: node.kind,
      name: node.name,
      line: line + firstLine - 1,
      column: column + firstColumn - 1,
      endLine: line + firstLine - 2 + source.slice(node).split('\n').length,
      source: source.text.slice(node.start, own?.stands === 'inline' ? own.end : node.headEnd).trim(),
      classes: node.classes,
      htmlId: node.htmlId,
      attributes: node.attributes.map((attribute) => ({ name: attribute.name, value: shownValue(attribute) })),
      content: (own ?? node).content,
      code: node.code,
      fills: hostOf(node.parent) && slotOf([node]),
      variables: names?.around(node).map(({ name, of }) => (of === undefined ? { name } : { name, of })) ?? [],
      takesChildren: takesChildren(node),
      children: own ? [] : node.children.map(show),
    };
  };
  return template.root.children.map(show);
}

export function shownValue({ code, escaped }: WrittenAttribute): WrittenValue {
  if (code === undefined) return { literal: true };
  const constant = constantOf({ code });
  const isData =
    constant && !/Infinity/.test(String(constant.value)) && (escaped || !/["&<>]/.test(String(constant.value)));
  return isData ? { literal: constant.value as Json } : { expression: code };
}
