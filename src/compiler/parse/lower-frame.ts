import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { ALWAYS, HISTORY, LAZY, NO_TARGET, REFRESH, REPLACE, SOURCE } from '../../html/frame-format.ts';
import { isRawText } from '../../html/scan.ts';
import { constantOf, constantString } from '../constant.ts';
import type { Attribute, Attributed, Element } from '../tree.ts';
import { splitDirectives } from './directives.ts';
import type { Lowering, LoweringContext } from './lower.ts';
import type { PugTag } from './pug-tree.ts';

/** The frame's own settings: the attribute that tells the browser of each, and the code for that attribute's value. */
const SETTINGS = new Map<string, readonly [attribute: string, codeFor: (code: string) => string]>([
  ['history', [HISTORY, (code) => `!!(${code})`]],
  ['always', [ALWAYS, (code) => `!!(${code})`]],
  ['lazy', [LAZY, (code) => `!!(${code})`]],
  ['morph', [REPLACE, (code) => `(${code}) === false`]],
  ['src', [SOURCE, (code) => `(${code}) || false`]],
  // An answer that says nothing leaves the frame's pace as it is, so one that stops it must say so.
  ['refresh', [REFRESH, (code) => `(${code}) || 0`]],
]);

/** These can hold no content that a browser could replace. */
const UNFIT_TAGS =
  'area base body br col embed head hr html iframe img input link meta noscript source template track wbr';

/** `m.frame` is an element that the response is told of. So all that holds for an element holds for it. */
export function lowerFrame(
  tag: PugTag,
  written: Attributed,
  { inMixin }: LoweringContext,
  lowering: Lowering,
): Element {
  const { attributes, directives } = splitDirectives(written.attributes, lowering.kind);
  const named = (name: string): Attribute | undefined => attributes.findLast((attribute) => attribute.name === name);
  const id = named('id');
  if (!id) throw invalid('This frame has no `id`.', 'Write `m.frame#name`, or `m.frame(id=…)`.', written.at);
  if (constantString(id.value) === NO_TARGET) {
    throw invalid('A frame cannot be called "none": `data-frame="none"` means no frame.', 'Rename it.', id.at);
  }
  const seconds = named('refresh') && constantOf(named('refresh')?.value as Attribute['value']);
  if (seconds?.value && (seconds.value === true || !(Number(seconds.value) > 0))) {
    throw invalid('`refresh` is not a number of seconds.', 'Write one, such as `refresh=30`.', named('refresh')?.at);
  }

  const others = attributes.filter(({ name }) => name !== 'id' && name !== 'tag').map(asPrinted);
  return {
    ...written,
    kind: 'element',
    name: tagName(named('tag')),
    frame: { id: id.value },
    attributes: [id, ...others],
    directives,
    body: lowering.body(tag.block, { inMixin }),
    selfClosing: false,
    inline: false,
  };
}

function asPrinted(attribute: Attribute): Attribute {
  const [name, codeFor] = SETTINGS.get(attribute.name) ?? [];
  if (!name || !codeFor) return attribute;
  const { code, at } = attribute.value;
  return { ...attribute, name, escaped: true, value: { code: codeFor(code), at, written: code } };
}

function tagName(attribute: Attribute | undefined): string {
  const name = attribute ? (constantString(attribute.value) ?? '') : 'div';
  if (/^[a-z][a-z\d-]*$/.test(name) && !isRawText(name) && !UNFIT_TAGS.split(' ').includes(name)) return name;
  throw invalid(
    "A frame's `tag` must be written out, and name an element that holds markup.",
    'Write one in lower case, such as `tag="tbody"`.',
    attribute?.at,
  );
}

function invalid(message: string, fix: string, at: Position | undefined): VengeanceError {
  return new VengeanceError('FRAME_INVALID', { message, fix, at });
}
