// The nodes and tokens that Pug's stages make, as far as we read them.

export interface Located {
  line?: number;
  column?: number;
  filename?: string;
}

export interface Token {
  type: string;
  val?: unknown;
  loc: Record<'start' | 'end', { line: number; column: number }>;
}

export interface PugAttribute extends Located {
  name: string;
  /** Source text, or `true` for an attribute with no value. */
  val: string | boolean;
  mustEscape: boolean;
}

export interface WithAttributes extends Located {
  attrs: PugAttribute[];
  attributeBlocks: (Located & { val: string })[];
}

export interface Block extends Located {
  type: 'Block' | 'NamedBlock';
  name?: string;
  nodes: PugNode[];
  /** Ours, on the tree of an included file. */
  includedAt?: Located;
}

interface TagParts extends WithAttributes {
  block: Block;
  selfClosing: boolean;
  isInline: boolean;
}

export type Tag = TagParts & ({ type: 'Tag'; name: string } | { type: 'InterpolatedTag'; expr: string });

export interface PugMixin extends WithAttributes {
  type: 'Mixin';
  name: string;
  args: string | null;
  call: boolean;
  block: Block | null;
}

export interface PugCode extends Located {
  type: 'Code';
  val: string;
  buffer: boolean;
  mustEscape: boolean;
  isInline: boolean;
  block?: Block;
}

export interface Conditional extends Located {
  type: 'Conditional';
  test: string;
  consequent: Block;
  alternate: Conditional | Block | null;
}

export type PugNode =
  | Block
  | Tag
  | PugMixin
  | PugCode
  | Conditional
  | (Located &
      (
        | { type: 'Text'; val: string }
        | { type: 'Include'; file: { ast: Block } }
        | { type: 'Literal'; str: string }
        | { type: 'Doctype'; val?: string }
        | { type: 'Comment' | 'BlockComment'; val?: string; buffer: boolean; block?: Block }
        | { type: 'Case'; expr: string; block: { nodes: (Located & { expr: string; block?: Block })[] } }
        | { type: 'Each'; obj: string; val: string; key: string | null; block: Block; alternate?: Block }
        | { type: 'EachOf'; obj: string; val: string; block: Block }
        | { type: 'While'; test: string; block: Block }
        | { type: 'MixinBlock' | 'YieldBlock' | 'Filter' }
        | { type: 'RawInclude'; filters: unknown[] }
      ));
