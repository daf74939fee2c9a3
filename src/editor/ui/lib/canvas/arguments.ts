import { isReservedArgument } from '../../../../html/names.ts';
import type { Point } from '../../../protocol/preview.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import type { TextSetting } from '../inspector/setting.ts';
import { argumentRow } from '../inspector/values.ts';
import { fileById } from '../nodes.ts';

export interface ShownArgument {
  readonly name: string;
  /** Where the page shows it. */
  readonly at: Point;
  /** Its control, if it is a literal that can be typed. */
  readonly text?: TextSetting | undefined;
}

const wordsOf = (text: unknown): string =>
  ` ${`${text}`
    .toLowerCase()
    .match(/[\p{L}\p{N}]+|\S/gu)
    ?.join(' ')} `;

/**
 * The argument of a call that a text on the page shows: the longest value or default that is in it. Failing that, an
 * argument that is computed may have given any text.
 */
export function argumentShowing(node: TemplateNode, printed: string | undefined, at: Point): ShownArgument | undefined {
  if (!printed?.trim()) return undefined;
  const given = node.attributes.filter(
    ({ name }) => !isReservedArgument(name) && !/^(class|id|style|on:.*)$/.test(name),
  );
  const fields = fileById(node.leadsTo)?.fields ?? [];
  const defaults = fields
    .filter(({ name }) => !given.some((one) => one.name === name))
    .map(({ name, keywords }) => ({ name, value: { literal: keywords.default } }));
  const [found] = [...given, ...defaults]
    .flatMap(({ name, value }) => ('literal' in value ? { name, literal: value.literal } : []))
    .filter(
      ({ literal }) => ['string', 'number'].includes(typeof literal) && wordsOf(printed).includes(wordsOf(literal)),
    )
    .sort((a, b) => `${b.literal}`.length - `${a.literal}`.length);
  if (found) {
    const field = fields.find(({ name }) => name === found.name);
    return { name: found.name, at, text: argumentRow(node, found.name, field).control?.entry };
  }
  const computed = given.find(({ value }) => !('literal' in value) || typeof value.literal === 'object');
  return computed && { name: computed.name.replace(/^bind:/, ''), at };
}
