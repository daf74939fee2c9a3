import { refuse, USE_CODE_PANE } from '../refuse.ts';
import type { Shape } from '../syntax/node.ts';
import type { Splice } from '../syntax/source.ts';
import type { Template } from '../syntax/template.ts';

/** For each node that a change touches, what is meant to stand in its place. */
export type Meant = readonly (readonly [Shape, readonly Shape[]])[];

/** Makes the splices, reads the result, and refuses it unless its tree is the one that was meant. */
export function change(template: Template, splices: readonly Splice[], meant: Meant): Template {
  if (splices.length === 0) return template;
  const replaced = new Map(meant);
  const [root = template.root] = replaced.get(template.root) ?? [];
  return readAs(template, template.source.with(splices), root.children, replaced);
}

/** Reads text in the manner of `template`, and refuses it unless it has these shapes. */
export function readAs(
  template: Template,
  text: string,
  shapes: readonly Shape[],
  replaced: ReadonlyMap<Shape, readonly Shape[]> = new Map(),
): Template {
  let result: Template | undefined;
  try {
    result = template.like(text);
  } catch {
    // Text that Pug cannot read is refused like text that it misreads.
  }
  if (result && signature(result.root.children, new Map()) === signature(shapes, replaced)) return result;
  return refuse('Pug would read the result differently from what was meant, so nothing was changed.', USE_CODE_PANE);
}

function signature(shapes: readonly Shape[], replaced: ReadonlyMap<Shape, readonly Shape[]>): string {
  const parts: string[] = [];
  for (const shape of shapes.flatMap((one) => replaced.get(one) ?? one)) {
    const { kind, name, classes, htmlId, attributes, code, content, children } = shape;
    const written = attributes.map((attribute) => [attribute.name, unindented(attribute.code), attribute.escaped]);
    const label = content ? textLabel(shape) : JSON.stringify([kind, name, classes, htmlId, written, unindented(code)]);
    const inner = signature(children, replaced);
    parts.push(inner === '' ? label : `${label}{${inner}}`);
  }
  return parts.join('\n');
}

function unindented(code: string | undefined): string | undefined {
  return code?.replace(/\n[ \t]*/g, '\n');
}

/**
 * Lines of text that meet become one node, and are all Pug once one of them is. So text is compared line by line, and
 * without the marks by which literal text and Pug differ.
 */
function textLabel({ content }: Shape): string {
  if (!content || 'expression' in content) return JSON.stringify(content);
  const text = 'literal' in content ? content.literal : content.pug;
  const lines = text
    .split('\n')
    .map((line) => line.replace(/\\+(?=[#!]\{|#\[)|&(?:amp;)*(?:lt;|gt;|quot;)?|[<>"]/g, ''));
  return lines.map((line) => JSON.stringify(line)).join('\n');
}
