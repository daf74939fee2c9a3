// A module's file is read in three steps. `markdown/` turns its text into a flat list of headings, fences and prose.
// `sections/chapters.ts` cuts that list at each `#` or `##` heading, and tells the sections from the documentation. The
// other files in `sections/` then refuse or warn of whatever would lose code, and read each fence's language and flags.

import { basename } from 'node:path';
import { describe, VengeanceError } from '../diagnostics/error.ts';
import { type SourceFile, sourceFile, startOf } from '../diagnostics/position.ts';
import { decodeStrictly } from '../files/decode.ts';
import type { Files } from '../files/disk.ts';
import { readBlocks } from './markdown/blocks.ts';
import type { ModuleFile } from './module-file.ts';
import { chaptersOf } from './sections/chapters.ts';
import { checkFencesClosed } from './sections/check-closed.ts';
import { checkContents } from './sections/check-contents.ts';
import { checkHeadings } from './sections/check-headings.ts';
import { dataOf, examplesOf, scriptsOf, stylesOf, templateOf } from './sections/fences.ts';
import { leftOutFences } from './sections/left-out.ts';

export const MAX_MODULE_BYTES = 2 * 1024 * 1024;

/** Cuts a module or a model into its sections. */
export function parseModule(file: SourceFile): ModuleFile {
  const { blocks, lines, warnings } = readBlocks(file);
  const chapters = chaptersOf(blocks);

  // The order matters: an unclosed fence would also look like a bad heading, and that like a missing section.
  checkFencesClosed(chapters);
  checkHeadings(chapters);
  checkContents(chapters, file);

  const firstHeading = chapters.find(({ heading, section }) => section ?? heading?.level === 2)?.heading;
  const introduction = lines.slice(0, (firstHeading?.at.line ?? 1) - 1);
  const template = templateOf(chapters);
  const defaults = dataOf(chapters, 'Defaults');
  const attributes = dataOf(chapters, 'Attributes');
  const styles = stylesOf(chapters);
  const scripts = scriptsOf(chapters);
  return {
    file,
    description: introduction.join('\n').trim(),
    template,
    defaults,
    attributes,
    styles,
    scripts: scripts.filter(({ role }) => role !== 'server'),
    serverScripts: scripts.filter(({ role }) => role === 'server'),
    dependencies: dataOf(chapters, 'Dependencies'),
    examples: examplesOf(chapters),
    model: dataOf(chapters, 'Model'),
    warnings: [...warnings, ...leftOutFences(chapters, lines, file)].map(describe),
  };
}

/** It is matched before the file is parsed, since an error in parsing would show the lines too. */
const SERVER_FENCE = /(?:```|~~~).*\bserver\b/i;

/** Reads and parses the file at `path`. In production, errors show no lines of a file that has a server fence. */
export function readModule(path: string, files: Files, isProduction = false): ModuleFile {
  try {
    const file = decodeStrictly(path, readBytes(path, files));
    return parseModule(isProduction && SERVER_FENCE.test(file.text) ? { ...file, isSecret: true } : file);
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
