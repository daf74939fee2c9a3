import { VengeanceError } from '../../diagnostics/error.ts';
import type { Body, If, Node, TemplateKind } from '../tree.ts';
import { lowerCode } from './lower-code.ts';
import { lowerMixin, lowerTag } from './lower-tag.ts';
import type { Conditional, PugBlock, PugNode } from './pug-tree.ts';
import { SlotMarks } from './slot-marks.ts';
import type { Sources } from './sources.ts';

/** Where a node stands, as far as that changes its meaning. */
export interface LoweringContext {
  readonly inMixin: boolean;
  /** Set for the direct children of a module tag, which may name a slot. */
  readonly marks?: SlotMarks;
}

/** Turns Pug's linked tree into the template tree. */
export class Lowering {
  readonly kind: TemplateKind;
  readonly sources: Sources;
  #names = 0;

  constructor(kind: TemplateKind, sources: Sources) {
    this.kind = kind;
    this.sources = sources;
  }

  /** A variable name that nothing else in the template has. */
  freshName(): string {
    return `v$flag${this.#names++}`;
  }

  body(block: PugBlock, context: LoweringContext): Body {
    return block.nodes.flatMap((node) => this.#node(node, context));
  }

  /** The children of a module tag, and which of them name a slot. */
  children(block: PugBlock, { inMixin }: LoweringContext): { body: Body; marks: SlotMarks } {
    const marks = new SlotMarks();
    return { body: this.body(block, { inMixin, marks }), marks };
  }

  #node(node: PugNode, context: LoweringContext): Node | Body {
    const { sources } = this;
    const body = (block: PugBlock): Body => this.body(block, context);
    switch (node.type) {
      case 'Text':
        return { kind: 'text', value: String(node.val), at: node.line ? sources.position(node) : undefined };
      case 'Literal':
        return { kind: 'text', value: node.str };
      case 'Block':
        return { kind: 'group', body: body(node), at: node.includedAt && sources.position(node.includedAt) };
      case 'NamedBlock':
        return { kind: 'group', blockName: node.name, body: body(node), at: sources.position(node) };
      case 'YieldBlock':
      case 'Filter':
        return { kind: 'group', body: [] };
      case 'Doctype':
        return { kind: 'doctype', value: node.val ?? '' };
      case 'Comment':
      case 'BlockComment':
        if (!node.buffer) return [];
        return {
          kind: 'comment',
          value: node.val ?? '',
          body: node.block && this.body(node.block, { inMixin: context.inMixin }),
        };
      case 'Tag':
      case 'InterpolatedTag':
        return lowerTag(node, context, this);
      case 'Mixin':
        return lowerMixin(node, context, this);
      case 'MixinBlock':
        if (context.inMixin || this.kind === 'view') return { kind: 'mixinBlock' };
        return { kind: 'slot', name: 'default', attributes: [], spreads: [], body: [], at: sources.position(node) };
      case 'Code':
        return lowerCode(node, node.block && body(node.block), sources);
      case 'Conditional':
        return { kind: 'if', branches: this.#branches(node, context) };
      case 'Case':
        return {
          kind: 'case',
          subject: sources.code(node.expr, node, 'case'.length),
          branches: node.block.nodes.map((when) => ({
            test: when.expr === 'default' ? undefined : sources.code(when.expr, when, 'when'.length),
            body: when.block && body(when.block),
          })),
        };
      case 'While':
        return { kind: 'while', test: sources.code(node.test, node, 'while'.length), body: body(node.block) };
      case 'Each':
      case 'EachOf': {
        const item = sources.code(node.val, node, 'for '.length);
        const list = sources.code(node.obj, node, `for ${node.val} in`.length);
        if (node.type === 'EachOf') return { kind: 'eachOf', item, list, body: body(node.block) };
        const key = node.key ? sources.code(node.key, node, `for ${node.val},`.length) : undefined;
        const otherwise = node.alternate && body(node.alternate);
        return { kind: 'each', item, key, list, body: body(node.block), otherwise };
      }
      default:
        throw new VengeanceError('PUG_SYNTAX', {
          message: `A node of type ${node.type} cannot be compiled.`,
          fix: 'The plugin that made it must replace it with nodes that Pug knows.',
          at: sources.position(node),
        });
    }
  }

  #branches(node: Conditional, context: LoweringContext): If['branches'] {
    const start = this.sources.position(node);
    // Pug's lexer turns `unless a` into `if !(a)`.
    const isUnless = this.sources.line(start.file, start.line).startsWith('unless', start.column - 1);
    const written = isUnless ? node.test.slice(2, -1) : undefined;
    const { at } = this.sources.code(written ?? node.test, node, (isUnless ? 'unless' : 'if').length);
    const first = { test: { code: node.test, at, written }, body: this.body(node.consequent, context) };
    if (!node.alternate) return [first];
    if (node.alternate.type === 'Conditional') return [first, ...this.#branches(node.alternate, context)];
    return [first, { test: undefined, body: this.body(node.alternate, context) }];
  }
}
