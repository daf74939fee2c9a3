import type { Field } from '../../../protocol/module.ts';
import { markerFor } from '../../module/marker.ts';
import type { FormatStyle } from '../syntax/habits.ts';
import { writeString } from '../write/values.ts';
import type { ExtractedArgument } from './arguments.ts';

/** The whole file of a new module. */
export function moduleDocument(
  name: string,
  template: string,
  found: readonly ExtractedArgument[],
  fields: readonly Field[],
  habits: FormatStyle,
): string {
  const declared = found.map((argument) => ({ argument, field: fields.find((one) => one.name === argument.member) }));
  const attributes = declared.map(({ argument, field }) => {
    const type = field?.type ? field.type + (field.list ? '[]' : '') : 'any';
    // What the caller may leave out, or is not known to have, is optional unless the markup cannot do without.
    return `${argument.name}${argument.isNeeded || (field && !field.optional) ? '' : '?'}: ${type}`;
  });

  const samples = declared.map(({ argument, field }) => {
    const isText = argument.isOnlyPrinted && (!field || (field.type === 'string' && !field.list));
    return isText ? `${argument.name}=${writeString(capitalised(argument.name), habits.quote)}` : undefined;
  });
  // For data of any other shape, the gallery's generated sample is better than a guess.
  const example = samples.includes(undefined)
    ? []
    : [`m.${name}${samples.length > 0 ? `(${samples.join(habits.separator)})` : ''}`];

  const sections = [
    section('Attributes', 'yaml', attributes),
    section('Template', 'pug', template.replace(/\n$/, '').split('\n')),
    section('Examples', 'pug', example),
  ];
  return `${[`# ${titleOf(name)}`, ...sections.flat()].join('\n\n')}\n`;
}

/** The heading of an extracted module. */
export function titleOf(name: string): string {
  return capitalised(name.slice(name.indexOf('.') + 1));
}

function section(heading: string, language: string, lines: readonly string[]): string[] {
  const marker = markerFor(lines, '```');
  return lines.length === 0 ? [] : [`## ${heading}`, [marker + language, ...lines, marker].join('\n')];
}

/** `order-list` and `orderList` as `Order list`. */
export function capitalised(name: string): string {
  const words = name
    .replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/[-_]+/g, ' ')
    .trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
