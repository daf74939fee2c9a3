import { readWholeFile, wholeFile } from '../../assets/whole-file.ts';
import { generateView } from '../../compiler/server/generate.ts';
import { parseTemplate, type Template } from '../../compiler/template.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Excerpt } from '../../diagnostics/position.ts';
import type { Files } from '../../files/disk.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Context } from '../context.ts';
import { CompiledTemplate } from './template.ts';

export function compileView(filename: string, context: Context, inputs: Inputs): CompiledTemplate {
  const template = parseTemplate('view', readView(filename, inputs), context.parse, inputs);
  return viewOf(template, inputs.filesRead, context, filename);
}

export function viewOf(
  template: Template,
  files: Iterable<string>,
  { parse, settings, warn }: Context,
  viewPath?: string,
): CompiledTemplate {
  const naming = { ...parse.pug, viewPath, markSources: parse.markSources, watchesPrinting: settings.dev };
  return new CompiledTemplate(template, files, (mode) => generateView(template, mode, naming), { warn });
}

export function readView(filename: string, files: Files): Excerpt {
  const source = readWholeFile(filename, files);
  if (source) return source;
  throw new VengeanceError('VIEW_NOT_FOUND', {
    message: 'This view is no longer there.',
    fix: 'Restore it, or stop rendering it.',
    at: wholeFile(filename, '').start,
  });
}
