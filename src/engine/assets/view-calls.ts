import { type ScannedView, scanView } from '../../compiler/template.ts';
import type { Inputs } from '../cache/inputs.ts';
import { readView } from '../compiled/view.ts';
import type { Context } from '../context.ts';

export interface ViewCalls extends ScannedView {
  readonly filename: string;
  /** The other files that it includes or extends. */
  readonly parts: readonly string[];
}

export function viewCallsOf(filename: string, { parse }: Context, inputs: Inputs): ViewCalls {
  const scanned = scanView(readView(filename, inputs), parse, inputs);
  return { ...scanned, filename, parts: [...inputs.filesRead].filter((file) => file !== filename) };
}

/** The mails, and the layouts and partials that mails use and no page does. */
export function emailFiles(views: readonly ViewCalls[]): Set<string> {
  const emails = views.filter(({ isEmail }) => isEmail);
  const files = new Set(emails.flatMap(({ filename, parts }) => [filename, ...parts]));
  const pages = views.filter(({ filename }) => !files.has(filename));
  for (const part of pages.flatMap(({ parts }) => parts)) files.delete(part);
  return files;
}
