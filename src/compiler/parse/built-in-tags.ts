import { VengeanceError } from '../../diagnostics/error.ts';
import type { Attributed, Node } from '../tree.ts';
import type { Lowering, LoweringContext } from './lower.ts';
import { lowerAwait } from './lower-await.ts';
import { lowerFrame } from './lower-frame.ts';
import type { PugTag } from './pug-tree.ts';

/** A tag that is written as `m.name`, with no namespace, and that the compiler handles itself. */
interface BuiltInTag {
  /** Whether its children can say `slot="name"`, as those of a module tag can. */
  readonly hasSlots: boolean;
  /** Makes its node in the template tree. `written` holds the attributes that follow the tag's name. */
  lower(tag: PugTag, written: Attributed, context: LoweringContext, lowering: Lowering): Node;
}

const head: BuiltInTag = {
  hasSlots: false,
  lower(tag, { attributes, spreads, at }, { inMixin }, lowering) {
    if (attributes.length + spreads.length === 0) return { kind: 'head', body: lowering.body(tag.block, { inMixin }) };
    const fix = 'Write the tags as its children.';
    throw new VengeanceError('MODULE_NAME', { message: '`m.head` takes no attributes.', fix, at });
  },
};

/** The built-in tags, by the name after `m.`. The compiler and the editor both learn of them here. */
export const BUILT_IN_TAGS: ReadonlyMap<string, BuiltInTag> = new Map([
  ['head', head],
  ['frame', { hasSlots: false, lower: lowerFrame }],
  ['await', { hasSlots: true, lower: lowerAwait }],
]);
