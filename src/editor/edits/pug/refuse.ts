import { VengeanceError } from '../../../diagnostics/error.ts';

export function refuse(message: string, fix: string): never {
  throw new VengeanceError('EDIT_REFUSED', { message, fix });
}

export const USE_CODE_PANE = 'Make this change in the code pane.';
