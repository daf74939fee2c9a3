import { VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';

/** The compiler finds nearly every use of a private field, and a render finds the rest. Both say the same. */
export function privateField(path: string, at: Position | undefined): VengeanceError {
  return new VengeanceError('PRIVATE_FIELD', {
    message: `\`${path}\` is private, and this code would send it to the browser.`,
    fix:
      'Have the server compute what the page needs from it, in a `- const` with nothing live in it, and use that. ' +
      'For the items of a live list, map the data in the route or in a `server` fence, and give the result a name of its own.',
    at,
  });
}
