import type { Content, NodeId, NodeKind } from '../../../protocol/template.ts';
import type { Span } from '../../text/splice.ts';
import type { LexerStep } from './steps.ts';

export interface WrittenAttribute {
  readonly name: string;
  /** The value's code. An attribute that is a bare name has none. */
  readonly code: string | undefined;
  readonly escaped: boolean;
}

export interface SyntaxAttribute extends WrittenAttribute, Span {
  readonly nameEnd: number;
}

/** What a node means, wherever and however it is written. An edit states its expected result in these. */
export interface AbstractNode {
  readonly kind: NodeKind;
  readonly name: string;
  readonly classes: readonly string[];
  readonly htmlId?: string | undefined;
  readonly attributes: readonly WrittenAttribute[];
  readonly code?: string | undefined;
  /** Of a text node. A tag's text is always its child here. */
  readonly content?: Content | undefined;
  readonly children: readonly AbstractNode[];
}

/** A node that has nothing but its kind and its name. */
export function bareNode(kind: NodeKind, name: string) {
  return { kind, name, classes: [], attributes: [], children: [] } satisfies AbstractNode;
}

export interface SyntaxText {
  /** After a tag or a `|`; under a `.`; a line that starts with `<`; after `=`; after `!=`. */
  readonly form: 'plain' | 'dot' | 'html' | 'escaped' | 'unescaped';
  /** The lines as they are written, without `|` marks and indentation. */
  readonly lines: readonly string[];
  /** What it prints, if it has no code in it. */
  readonly printed: string | undefined;
}

/** A node as it is written in the source. Its span covers its children too. */
export interface SyntaxNode extends AbstractNode, Span {
  readonly id: NodeId;
  readonly parent: SyntaxNode | undefined;
  /** On a line of its own, after its parent's `:`, or straight after its parent as in `p text`. */
  readonly stands: 'alone' | 'expanded' | 'inline';
  readonly steps: [LexerStep, ...LexerStep[]];
  end: number;
  /** Where its own source ends. */
  headEnd: number;
  attributes: SyntaxAttribute[];
  text?: SyntaxText | undefined;
  readonly children: SyntaxNode[];
}

const TAGS: readonly NodeKind[] = ['element', 'module', 'slot', 'mixinCall'];
const CONTROLS: readonly NodeKind[] = ['if', 'else', 'each', 'while', 'case', 'when', 'code', 'block'];

/** Whether it can have attributes. A bare `block` is a slot, but no tag. */
export function isTag(node: SyntaxNode): boolean {
  return TAGS.includes(node.kind) && node.steps[0].first.type !== 'mixin-block';
}

/** Whether its children count as its parent's when slots are filled. */
export function isControl({ kind }: AbstractNode): boolean {
  return CONTROLS.includes(kind);
}

export function isSilentComment({ kind, name }: AbstractNode): boolean {
  return kind === 'comment' && name === '//-';
}

/** Whether entities and tags mean nothing in its text. */
export function holdsRawText(node: SyntaxNode | undefined): boolean {
  if (node && isControl(node)) return holdsRawText(node.parent);
  return node?.kind === 'element' && isRawTextTag(node.name);
}

export function isRawTextTag(name: string): boolean {
  return name.toLowerCase() === 'script' || name.toLowerCase() === 'style';
}

/** The text that is all of a tag's content. */
export function soleText(node: SyntaxNode): SyntaxNode | undefined {
  const [only, second] = node.children;
  return isTag(node) && !second && only?.text && only.text.form !== 'html' ? only : undefined;
}

export function attributeOf(node: SyntaxNode, name: string): SyntaxAttribute | undefined {
  return node.attributes.find((attribute) => attribute.name === name);
}

export function stepsOfType(node: SyntaxNode, type: string): LexerStep[] {
  return node.steps.filter(({ first }) => first.type === type);
}

/** These nodes and all within them, in the order written. */
export function within(nodes: readonly SyntaxNode[]): SyntaxNode[] {
  return nodes.flatMap((node) => [node, ...within(node.children)]);
}

/** The node itself, then its parent, and so on up. */
export function lineage(node: SyntaxNode | undefined): SyntaxNode[] {
  return node ? [node, ...lineage(node.parent)] : [];
}

/** How messages name a node. */
export function called({ kind, name }: AbstractNode): string {
  if (kind === 'text') return 'This text';
  if (kind === 'element' || kind === 'if' || kind === 'else' || kind === 'each' || kind === 'when')
    return `\`${name}\``;
  if (kind === 'module') return `\`m.${name}\``;
  return kind === 'mixinCall' ? `\`+${name}\`` : `This ${kind === 'other' ? `\`${name}\`` : kind}`;
}
