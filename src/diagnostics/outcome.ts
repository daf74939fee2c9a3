import { isLoadFailure, messageOf, VengeanceError } from './error.ts';

export type Outcome<T> =
  { readonly value: T; readonly error?: undefined } | { readonly value?: undefined; readonly error: VengeanceError };

export function attempt<T>(action: () => T): Outcome<T> {
  try {
    return { value: action() };
  } catch (cause) {
    if (cause instanceof VengeanceError) return { error: cause };
    return { error: new VengeanceError('COMPILE_FAILED', { message: messageOf(cause), cause }) };
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if (outcome.error) throw outcome.error;
  return outcome.value;
}

/** What `read` gives, or undefined if it finds a fault in the user's text. Any other error passes. */
export function ifSound<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof VengeanceError && !isLoadFailure(error)) return undefined;
    throw error;
  }
}
