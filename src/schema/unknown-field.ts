import { VengeanceError } from '../diagnostics/error.ts';
import { didYouMean } from '../diagnostics/suggest.ts';

/** The server's error for a wrong path. A browser's model does without it, to stay small. */
export function unknownField(message: string, step: string, known: readonly string[]): VengeanceError {
  const choices = known.length > 0 ? `The fields there are ${known.join(', ')}.` : undefined;
  const fix =
    didYouMean(step, known) ?? choices ?? 'A path names fields and the indexes of lists, as in `items.0.price`.';
  return new VengeanceError('FIELD_UNKNOWN', { message, fix });
}
