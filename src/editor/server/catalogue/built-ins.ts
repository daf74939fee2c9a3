import { DEFAULT_SLOT } from '../../../html/names.ts';
import { describedBuiltIns } from '../../../language/built-in-tags.ts';
import { describeModule } from '../../edits/module/index.ts';
import { readTemplate } from '../../edits/pug/index.ts';
import type { BuiltInTag } from '../../protocol/api.ts';
import type { NewNode, TemplateNode } from '../../protocol/template.ts';

export function builtInTags(): BuiltInTag[] {
  return describedBuiltIns().map(({ name, document: { file }, about, slots = ['slot'], prints, example }) => ({
    name,
    description: about,
    fields: describeModule(file.text, file.filename).fields,
    undeclared: [],
    slots: nodesOf(slots).map(({ name, attributes }) => ({
      name: name || DEFAULT_SLOT,
      parameters: attributes.flatMap((attribute) => (attribute.name === 'name' ? [] : attribute.name)),
    })),
    prints,
    start: nodesOf(example).map(asNew)[0] as NewNode,
  }));
}

const nodesOf = (lines: readonly string[]): TemplateNode[] => readTemplate(lines.join('\n'), { kind: 'module' });

function asNew({ kind, name, attributes, content, children }: TemplateNode): NewNode {
  return { kind: kind as NewNode['kind'], name, attributes, content, children: children.map(asNew) };
}
