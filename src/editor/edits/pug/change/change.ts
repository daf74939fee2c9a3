/*
 * Every edit to Pug is made twice: as splices of the text, which keep all other bytes, and as a change to the abstract
 * tree, which says what the edit means. The spliced text is then parsed, and the edit is refused unless the two trees
 * agree. So a form of Pug that the splices did not foresee gives a refusal, and never a damaged file.
 */

import { attempt } from '../../../../diagnostics/outcome.ts';
import { refuse, USE_CODE_PANE } from '../../refuse.ts';
import type { AbstractNode } from '../syntax/node.ts';
import type { Splice } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';

/** For each node that a change touches, what is meant to stand in its place. */
export type ExpectedNodes = readonly (readonly [AbstractNode, readonly AbstractNode[]])[];

type Replacements = ReadonlyMap<AbstractNode, readonly AbstractNode[]>;

/** Makes the splices, reads the result, and refuses it unless its tree is the one that was meant. */
export function change(
  template: EditableTemplate,
  splices: readonly Splice[],
  expected: ExpectedNodes,
): EditableTemplate {
  if (splices.length === 0) return template;
  const replaced = new Map(expected);
  const [root = template.root] = replaced.get(template.root) ?? [];
  return readAs(template, template.source.with(splices), root.children, replaced);
}

/** Parses text as the same kind of template, and refuses it unless it gives these nodes. */
export function readAs(
  template: EditableTemplate,
  text: string,
  abstractNodes: readonly AbstractNode[],
  replaced: Replacements = new Map(),
): EditableTemplate {
  // Text that Pug cannot read is refused like text that it misreads.
  const result = attempt(() => template.like(text)).value;
  if (result && signature(result.root.children, new Map()) === signature(abstractNodes, replaced)) return result;
  return refuse('Pug would read the result differently from what was meant, so nothing was changed.', USE_CODE_PANE);
}

function signature(abstractNodes: readonly AbstractNode[], replaced: Replacements): string {
  const parts = abstractNodes
    .flatMap((one) => replaced.get(one) ?? one)
    .map((abstractNode) => {
      const inner = signature(abstractNode.children, replaced);
      return labelOf(abstractNode) + (inner && `<${inner}>`);
    });
  return parts.join('');
}

function labelOf({ kind, name, classes, htmlId, attributes, code, content }: AbstractNode): string {
  if (content && !('expression' in content)) return lettersOf('literal' in content ? content.literal : content.pug);
  const written = attributes.map((attribute) => [attribute.name, unindented(attribute.code), attribute.escaped]);
  return `<${JSON.stringify([kind, name, classes, htmlId, written, unindented(code), content])}>`;
}

function unindented(code: string | undefined): string | undefined {
  return code?.replace(/\n[ \t]*/g, '\n');
}

/**
 * Texts that meet become one node, which is all Pug once a part of it is. So text is compared without its line breaks,
 * and without the marks by which literal text and Pug differ.
 */
function lettersOf(text: string): string {
  return text.replace(/&(?:amp;)*(?:lt;|gt;|quot;)?|[<>"\\\n]/g, '');
}
