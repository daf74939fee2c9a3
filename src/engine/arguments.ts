import { VengeanceError } from '../diagnostics/error.ts';
import type { Locals } from '../render/types.ts';

// Checks of what the methods are given. A built site uses them too, so they need nothing of Node.

const LONGEST_SHOWN = 80;

export function named(noun: string, name: unknown): string {
  if (typeof name !== 'string' || name === '') throw refusal(`The ${noun}`, `the name of a ${noun}`, name);
  return name;
}

export function localsOf(locals: unknown, parameter = 'locals'): Locals {
  if (locals === undefined || locals === null) return {};
  if (typeof locals !== 'object') throw refusal(`The argument \`${parameter}\``, 'an object', locals);
  return locals as Locals;
}

export function pugText(source: unknown): string {
  if (typeof source !== 'string') throw refusal('The source', 'Pug text, as a string', source);
  return source;
}

/** Pug's `render` and `renderFile` take a callback, and a caller that waits for it would hang. */
export function refuseCallback(callback: unknown, method = 'renderFile'): void {
  if (typeof callback !== 'function') return;
  throw new VengeanceError('INVALID_OPTION', {
    message: `\`${method}\` takes no callback.`,
    fix: "Use the HTML that it returns. For Express, write `app.engine('pug', views)`.",
  });
}

function refusal(subject: string, expected: string, value: unknown): VengeanceError {
  const kind = typeof value === 'function' ? 'a function' : 'an object';
  const primitive = typeof value === 'string' ? `'${value.slice(0, LONGEST_SHOWN)}'` : undefined;
  const shown = Object(value) === value ? kind : (primitive ?? String(value));
  return new VengeanceError('INVALID_OPTION', { message: `${subject} is ${shown}.`, fix: `Give ${expected}.` });
}
