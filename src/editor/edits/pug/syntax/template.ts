import type { TemplateKind } from '../../../../compiler/tree.ts';
import type { NodeId } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { type FormatStyle, habitsOf } from './habits.ts';
import { type SyntaxNode, soleText, within } from './node.ts';
import { PugSource } from './source.ts';
import { type LexerStep, stepsOf } from './steps.ts';
import { buildTree } from './tree.ts';

/** One file's Pug, or a fragment of it, read as far as its tree. It never changes: an edit gives another. */
export class EditableTemplate {
  readonly source: PugSource;
  readonly kind: TemplateKind;
  readonly steps: readonly LexerStep[];
  readonly root: SyntaxNode;
  #habits: FormatStyle | undefined;

  /** A fragment takes the `habits` of the file that it is meant for. Throws the lexer's errors. */
  constructor(saved: string, kind: TemplateKind, habits?: FormatStyle) {
    this.source = new PugSource(saved);
    this.kind = kind;
    this.steps = stepsOf(this.source.text);
    this.root = buildTree(this.steps, this.source, kind);
    this.#habits = habits;
  }

  get habits(): FormatStyle {
    this.#habits ??= habitsOf(this.nodes, this.source);
    return this.#habits;
  }

  get nodes(): SyntaxNode[] {
    return within(this.root.children);
  }

  /** Other text of the same kind and habits. */
  like(saved: string): EditableTemplate {
    return new EditableTemplate(saved, this.kind, this.habits);
  }

  /** The root if there is no id. */
  node(id: NodeId | undefined): SyntaxNode {
    let node: SyntaxNode | undefined = this.root;
    for (const index of id ? id.split('.') : []) node = /^\d+$/.test(index) ? node?.children[Number(index)] : undefined;
    return node ?? refuse(`The template has no node ${id}.`, 'Select it again: the file may have changed.');
  }

  /** The first node that starts on this offset's line, or else the innermost that holds the offset. */
  nodeAt(offset: number): SyntaxNode {
    const { nodes } = this;
    const end = this.source.lineEnd(offset);
    const found = nodes.find(({ start }) => start >= offset && start < end);
    return found ?? nodes.findLast((node) => node.start <= offset && offset <= node.end) ?? this.root;
  }

  /** The indentation of a node's children, or what a first child would get. */
  indentWithin(node: SyntaxNode): string {
    const child = node.children.find(({ stands }) => stands === 'alone');
    if (child) return this.source.indentAt(child.start);
    return node.parent ? this.indentOf(node) + this.habits.indent : '';
  }

  /** The indentation of the line on which a node's chain of `:` starts. */
  indentOf(node: SyntaxNode): string {
    return node.stands !== 'alone' && node.parent ? this.indentOf(node.parent) : this.source.indentAt(node.start);
  }
}

/** The id under which the editor shows a node: a tag's only text is shown as the tag. */
export function shownId(node: SyntaxNode): NodeId | undefined {
  const shown = node.parent && soleText(node.parent) === node ? node.parent : node;
  return shown.parent ? shown.id : undefined;
}
