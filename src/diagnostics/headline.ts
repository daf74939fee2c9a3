import type { VengeanceError } from './error.ts';

/** The position and the cause, without the code frame, the chain of calls and the fix. */
export function headlineOf(message: string): string {
  return message.split('\n', 1)[0] ?? '';
}

/** One fault shows in every view that reaches it. This keeps the first error of each. */
export function distinctErrors(errors: readonly VengeanceError[]): VengeanceError[] {
  const firsts = new Map<string, VengeanceError>();
  for (const error of errors) {
    const headline = headlineOf(error.message);
    if (!firsts.has(headline)) firsts.set(headline, error);
  }
  return [...firsts.values()];
}
