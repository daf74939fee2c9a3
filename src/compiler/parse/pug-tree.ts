// The nodes and tokens that Pug's stages make, as far as we read them.

export interface PugLocation {
  line?: number;
  column?: number;
  filename?: string;
}

export interface PugToken {
  type: string;
  val?: unknown;
  loc: Record<'start' | 'end', { line: number; column: number }>;
}

export interface PugAttribute extends PugLocation {
  name: string;
  /** Source text, or `true` for an attribute with no value. */
  val: string | boolean;
  mustEscape: boolean;
}

export interface WithAttributes extends PugLocation {
  attrs: PugAttribute[];
  attributeBlocks: (PugLocation & { val: string })[];
}

export interface PugBlock extends PugLocation {
  type: 'Block' | 'NamedBlock';
  name?: string;
  nodes: PugNode[];
  /** The position of the `include`. We add it to the tree of an included file. */
  includedAt?: PugLocation;
}

interface TagParts extends WithAttributes {
  block: PugBlock;
  selfClosing: boolean;
  isInline: boolean;
}

export type PugTag = TagParts & ({ type: 'Tag'; name: string } | { type: 'InterpolatedTag'; expr: string });

export interface PugMixin extends WithAttributes {
  type: 'Mixin';
  name: string;
  args: string | null;
  call: boolean;
  block: PugBlock | null;
}

export interface PugCode extends PugLocation {
  type: 'Code';
  val: string;
  buffer: boolean;
  mustEscape: boolean;
  isInline: boolean;
  block?: PugBlock;
}

export interface Conditional extends PugLocation {
  type: 'Conditional';
  test: string;
  consequent: PugBlock;
  alternate: Conditional | PugBlock | null;
}

export type PugNode =
  | PugBlock
  | PugTag
  | PugMixin
  | PugCode
  | Conditional
  | (PugLocation &
      (
        | { type: 'Text'; val: string }
        | { type: 'Include'; file: { ast: PugBlock } }
        | { type: 'Literal'; str: string }
        | { type: 'Doctype'; val?: string }
        | { type: 'Comment' | 'BlockComment'; val?: string; buffer: boolean; block?: PugBlock }
        | { type: 'Case'; expr: string; block: { nodes: (PugLocation & { expr: string; block?: PugBlock })[] } }
        | { type: 'Each'; obj: string; val: string; key: string | null; block: PugBlock; alternate?: PugBlock }
        | { type: 'EachOf'; obj: string; val: string; block: PugBlock }
        | { type: 'While'; test: string; block: PugBlock }
        | { type: 'MixinBlock' | 'YieldBlock' | 'Filter' }
        | { type: 'RawInclude'; filters: unknown[] }
      ));
