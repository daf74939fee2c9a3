// Pug's stage packages ship no types. These describe the parts that we use.

declare module 'pug-load' {
  type Block = import('./pug-tree.ts').PugBlock;
  const load: {
    (tree: Block, options: object): Block;
    resolve(path: string, from: string, options: object): string;
  };
  export default load;
}

declare module 'pug-linker' {
  type Block = import('./pug-tree.ts').PugBlock;
  export default function link(tree: Block): Block;
}

declare module 'pug-parser' {
  const parse: {
    Parser: new (
      tokens: unknown[],
      options: object,
    ) => { tokens: object; inMixin: number; parse(): import('./pug-tree.ts').PugBlock };
  };
  export default parse;
}

declare module 'pug-strip-comments' {
  export default function stripComments<Token>(tokens: Token[], options: object): Token[];
}

declare module 'pug-walk' {
  type PugNode = import('./pug-tree.ts').PugNode;
  export default function walk(tree: PugNode, before: (node: PugNode) => unknown, options: object): void;
}

declare module 'pug-runtime' {
  const runtime: {
    attrs(attributes: unknown, terse: boolean): string;
    classes(values: unknown, escaped?: boolean[]): string;
    escape(value: unknown): unknown;
    merge(attributes: unknown[]): Record<string | symbol, unknown>;
  };
  export default runtime;
}

declare module 'doctypes' {
  const doctypes: Record<string, string>;
  export default doctypes;
}

declare module 'void-elements' {
  const voidElements: Record<string, boolean>;
  export default voidElements;
}
