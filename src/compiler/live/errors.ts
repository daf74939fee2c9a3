import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';

const LONGEST_SHOWN = 60;

export function quoted(code: string): string {
  const line = code.replace(/\s+/g, ' ');
  return `\`${line.length > LONGEST_SHOWN ? `${line.slice(0, LONGEST_SHOWN)}…` : line}\``;
}

export function notLive(what: string, fix: string, at: Position): VengeanceError {
  return new VengeanceError('NOT_LIVE', {
    message: `${what} depends on a live value, which the browser cannot follow here.`,
    fix,
    at,
  });
}

export function serverFunction(callee: string, at: Position): VengeanceError {
  return new VengeanceError('SERVER_FUNCTION', {
    message: `${quoted(callee)} runs only on the server, but here the browser would have to call it.`,
    fix:
      'Declare the function in a `shared` fence, which runs on both sides. Or call it on each constant that may be ' +
      'needed, and choose among the results. For a method of your data, map the data in the route or in a ' +
      '`server` fence, and use the result.',
    at,
  });
}

export function invalidBinding(message: string, fix: string, at: Position): VengeanceError {
  return new VengeanceError('INVALID_BINDING', { message, fix, at });
}

export function liveMarkup(message: string, fix: string, at: Position): VengeanceError {
  return new VengeanceError('LIVE_MARKUP', { message, fix, at });
}

export function notWritable(message: string, fix: string, at: Position): VengeanceError {
  return new VengeanceError('NOT_WRITABLE', { message, fix, at });
}
