import path from 'node:path';
import { inspect } from 'node:util';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';
import { isInside } from '../files/paths.ts';
import { paint, type StyledText, stderr } from './output.ts';

/** A path as the user would type it: relative, if it is inside the working directory. */
export function shownPath(file: string): string {
  return isInside(process.cwd(), file) ? path.relative(process.cwd(), file) : file;
}

/** `1 view`, `2 views`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** An error or a warning under its label. The position that starts it is made relative. */
export function labelled(severity: 'error' | 'warning', message: string, code?: string): StyledText[] {
  const here = process.cwd() + path.sep;
  return [
    paint(severity === 'error' ? 'red' : 'yellow', `${severity}${code ? ` ${code}` : ''}:`),
    ` ${message.startsWith(here) ? message.slice(here.length) : message}`,
  ];
}

export function printWarning(message: string): void {
  stderr.line(...labelled('warning', message));
}

/** Our own errors and the system's explain themselves. Anything else is a bug, and gets its stack. */
export function printError(error: unknown): void {
  if (error instanceof VengeanceError) stderr.line(...labelled('error', error.message, error.code));
  else stderr.line(...labelled('error', 'syscall' in Object(error) ? messageOf(error) : inspect(error)));
}
