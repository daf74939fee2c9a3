import { basename } from 'node:path';
import { describe, VengeanceError } from '../diagnostics/error.ts';
import { type SourceFile, sourceFile, startOf } from '../diagnostics/position.ts';
import { decodeStrictly } from '../files/decode.ts';
import type { Files } from '../files/disk.ts';
import { readBlocks } from './markdown/blocks.ts';
import type { ModuleFile } from './module-file.ts';
import { checkFencesClosed } from './sections/check-closed.ts';
import { checkContents } from './sections/check-contents.ts';
import { checkHeadings } from './sections/check-headings.ts';
import { dataOf, examplesOf, scriptsOf, stylesOf, templateOf } from './sections/fences.ts';
import { leftOutFences } from './sections/left-out.ts';
import { outline } from './sections/outline.ts';

export const MAX_MODULE_BYTES = 2 * 1024 * 1024;

/** Cuts a module or a model into its sections. */
export function parseModule(file: SourceFile): ModuleFile {
  const { blocks, lines, warnings } = readBlocks(file);
  const parts = outline(blocks);

  // In this order, since each fault would show as the next: a swallowed heading, then a missing section.
  checkFencesClosed(parts);
  checkHeadings(parts);
  checkContents(parts, file);

  const firstHeading = parts.find(({ heading, section }) => section ?? heading?.level === 2)?.heading;
  const introduction = lines.slice(0, (firstHeading?.at.line ?? 1) - 1);
  return {
    file,
    description: introduction.join('\n').trim(),
    template: templateOf(parts),
    defaults: dataOf(parts, 'Defaults'),
    attributes: dataOf(parts, 'Attributes'),
    styles: stylesOf(parts),
    scripts: scriptsOf(parts),
    dependencies: dataOf(parts, 'Dependencies'),
    examples: examplesOf(parts),
    model: dataOf(parts, 'Model'),
    warnings: [...warnings, ...leftOutFences(parts, lines, file)].map(describe),
  };
}

/** Reads and parses the file at `path`. */
export function readModule(path: string, files: Files): ModuleFile {
  try {
    return parseModule(decodeStrictly(path, readBytes(path, files)));
  } catch (error) {
    // A README may well have a `## Scripts` heading over a shell fence, and must not break its namespace.
    if (!(error instanceof VengeanceError) || error.code === 'NOT_A_MODULE' || !isReadme(path)) throw error;
    throw new VengeanceError('NOT_A_MODULE', {
      message: 'This README is not a module.',
      fix: `If it is meant as one, mend this first:\n\n${error.message}`,
      at: startOf(sourceFile(path, '')),
      cause: error,
    });
  }
}

function readBytes(path: string, files: Files): Buffer {
  const at = startOf(sourceFile(path, ''));
  const size = files.size(path) ?? 0;
  if (size > MAX_MODULE_BYTES) {
    throw new VengeanceError('MODULE_TOO_LARGE', {
      message: `This file has ${size} bytes, and the limit for a module file is 2 MB.`,
      fix: 'Move large data, styles or scripts to files of their own, and import those.',
      at,
    });
  }
  const bytes = files.read(path);
  if (bytes) return bytes;
  throw new VengeanceError('MODULE_NOT_FOUND', {
    message: 'This module file is no longer there.',
    fix: 'Restore it, or remove the calls to it.',
    at,
  });
}

function isReadme(path: string): boolean {
  return basename(path).toLowerCase() === 'readme.md';
}
