import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Rule, Scalar, TypeName } from '../runtime/rule.ts';
import { MAX_DEPTH } from '../runtime/values.ts';
import { nestedTooDeeply } from '../syntax/tree.ts';
import { FORMATS } from './keywords.ts';

export const TYPES = ['string', 'number', 'integer', 'boolean', 'date', 'object', 'array', 'function', 'file', 'any'];
const MODEL_NAME = /^(?=[\d-]*[a-z_])[\w-]{1,200}\.(?=[\d-]*[a-z_])[\w-]{1,200}$/i;
const OTHER_SPELLINGS = new Map(
  Object.entries({ int: 'integer', float: 'number', bool: 'boolean', str: 'string', text: 'string', list: 'array' }),
);

export function looksLikeType(text: string): boolean {
  const base = text.replace(/(?:\[\]){1,100}$/, '');
  return TYPES.includes(base) || MODEL_NAME.test(base);
}

/** The rule for `string`, `shop.Product[]` and the like. `onModel` hears of a model that it names. */
export function readTypeName(text: string, at: Position, onModel: (name: string) => void, depth = 0): Rule {
  if (depth > MAX_DEPTH) throw nestedTooDeeply(at);
  if (text.endsWith('[]')) return { types: ['array'], items: readTypeName(text.slice(0, -2), at, onModel, depth + 1) };
  if (text === 'any') return {};
  if (text === 'null' || TYPES.includes(text)) return { types: [text as TypeName] };
  if (!MODEL_NAME.test(text)) {
    // `Date` means the built-in type, even where a model has that name.
    const shortName = TYPES.includes(text.toLowerCase()) ? undefined : ({ name: text, kind: 'model' } as const);
    throw new VengeanceError('TYPE_UNKNOWN', {
      message: `\`${text}\` is not a type.`,
      fix: fixFor(text),
      at,
      shortName,
    });
  }
  onModel(text);
  return { model: text };
}

function fixFor(text: string): string {
  if (text.endsWith('?')) return `The \`?\` goes after the name of the field, as in \`note?: ${text.slice(0, -1)}\`.`;
  if (FORMATS.includes(text)) return `It is a format: write \`{ type: string, format: ${text} }\`.`;
  if (text.includes('|'))
    return 'Write `{ enum: [a, b] }` for a choice of values, or `{ type: [string, number] }` for types.';
  const spelling = OTHER_SPELLINGS.get(text.toLowerCase());
  return (
    (spelling ? `Did you mean \`${spelling}\`?` : didYouMean(text, TYPES)) ??
    `Use one of ${TYPES.join(', ')}, or the name of a model, such as \`shop.Product\`. A default goes under \`default:\`.`
  );
}

export function typeOfOption(option: Scalar): TypeName {
  return option === null ? 'null' : (typeof option as TypeName);
}
