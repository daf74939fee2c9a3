import { DEFAULT_SLOT } from '../../../html/names.ts';
import type { BuiltInTag, Callee, Summary } from '../../protocol/api.ts';
import type { FileId } from '../../protocol/files.ts';
import type { Content, NodeId, TemplateNode } from '../../protocol/template.ts';
import { isWithin } from './map-node-id.ts';
import { state } from './state.ts';

export { isWithin };

export const topNodes = (): readonly TemplateNode[] => state.document?.nodes ?? [];

/** Parents come before their children. */
export function allNodes(nodes = topNodes()): TemplateNode[] {
  return nodes.flatMap((node) => [node, ...allNodes(node.children)]);
}

export function nodeById(id: NodeId | null | undefined, nodes = topNodes()): TemplateNode | undefined {
  if (!id) return undefined;
  const holder = nodes.find((node) => isWithin(id, node.id));
  return holder && (holder.id === id ? holder : nodeById(id, holder.children));
}

/** The innermost node that holds a position. With no column, the first that starts on the line. */
export function nodeAt(line: number, column?: number): TemplateNode | undefined {
  const around = allNodes().filter((node) => node.line <= line && line <= node.endLine);
  const starting = around.filter((node) => node.line === line);
  return starting.findLast((node) => node.column <= (column ?? 0)) ?? starting[0] ?? around.at(-1);
}

export function parentOf(node: TemplateNode | NodeId): TemplateNode | undefined {
  const id = typeof node === 'string' ? node : node.id;
  return nodeById(id.split('.').slice(0, -1).join('.'));
}

/** The nodes around a node, outermost first. */
export function ancestorsOf(node: TemplateNode): TemplateNode[] {
  const parent = parentOf(node);
  return parent ? [...ancestorsOf(parent), parent] : [];
}

/** The children of a node's parent, which include the node itself. */
export function siblingsOf(node: TemplateNode): readonly TemplateNode[] {
  return parentOf(node)?.children ?? topNodes();
}

export function selectedNode(): TemplateNode | undefined {
  return nodeById(state.selected);
}

export function fileById(id: FileId | null | undefined): Summary | undefined {
  return state.files.find((file) => file.id === id);
}

/** Finds a module or a model by its name, such as `ui.card`. */
export function summaryOf(name: string): Summary | undefined {
  return state.files.find((file) => file.name === name && (file.kind === 'module' || file.kind === 'model'));
}

export function builtInOf({ kind, name }: TemplateNode): BuiltInTag | undefined {
  return kind === 'module' ? state.builtIns.find((tag) => tag.name === name) : undefined;
}

export function calleeOf(node: TemplateNode): Callee | undefined {
  return node.kind === 'module' ? (fileById(node.leadsTo) ?? builtInOf(node)) : undefined;
}

/** A node's short name: `h1.title`, `ui.card`, `each item in items`. */
export function labelOf(node: TemplateNode): string {
  switch (node.kind) {
    case 'element':
      return node.name + (node.htmlId ? `#${node.htmlId}` : node.classes[0] ? `.${node.classes[0]}` : '');
    case 'module':
      return node.name + (node.htmlId && builtInOf(node) ? `#${node.htmlId}` : '');
    case 'text':
      return textOf(node.content) || 'text';
    case 'slot':
      return node.name && node.name !== DEFAULT_SLOT ? `slot ${node.name}` : 'slot';
    case 'mixinCall':
      return `+${node.name}`;
    case 'block':
      return ['block', node.code, node.name].filter(Boolean).join(' ');
    case 'mixin':
    case 'extends':
    case 'include':
      return `${node.kind} ${node.name}`.trim();
    case 'code':
      return (
        node.source
          .trim()
          .replace(/^-\s*\n\s*/, '- ')
          .split('\n')[0] || node.name
      );
    default:
      return node.source.trim().split('\n')[0] || node.name;
  }
}

export function textOf(content: Content | undefined): string {
  if (!content) return '';
  if ('expression' in content) return `= ${content.expression}`;
  return ('literal' in content ? content.literal : content.pug).trim();
}
