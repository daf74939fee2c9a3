import { VengeanceError } from '../../diagnostics/error.ts';

export const USE_CODE_PANE = 'Make this change in the code pane.';

export function refuse(message: string, fix?: string, cause?: unknown): never {
  throw new VengeanceError('EDIT_REFUSED', { message, fix, ...(cause !== undefined && { cause }) });
}

/** What `read` gives. If it finds a fault in the user's text, the edit is refused for that fault. */
export function orRefuse<T>(read: () => T, lead = ''): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof VengeanceError) || error.code === 'EDIT_REFUSED') throw error;
    const { message, fix } = VengeanceError.problemOf(error);
    return refuse(lead + message, fix, error);
  }
}
