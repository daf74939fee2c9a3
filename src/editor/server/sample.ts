import { attempt } from '../../diagnostics/outcome.ts';
import { sourceFile } from '../../diagnostics/position.ts';
import type { FileChange } from '../../files/atomic-write.ts';
import { disk } from '../../files/disk.ts';
import { DataDocument } from '../edits/data/document.ts';
import { refuse } from '../edits/refuse.ts';
import { retyped } from '../edits/text/retyped.ts';
import type { Sample } from '../protocol/api.ts';
import type { FileVersion } from '../protocol/files.ts';
import { defaultsOf, keptSample, sampleFileOf, sampleOf } from '../samples/index.ts';
import type { CatalogueEntry } from './catalogue/index.ts';
import { PendingFiles } from './editing/pending-files.ts';
import type { CompiledProject } from './project.ts';
import { versionOf } from './storage/text.ts';

/** While the file does not compile, nothing can be generated, and its sample is only what is kept. */
export function readSample(entry: CatalogueEntry, { site, catalogue, checker }: CompiledProject): Sample {
  const file = sampleFileOf(entry.listed.file);
  const bytes = disk.read(file);
  const read = attempt(() => keptSample(entry.listed.file));
  const kept = read.value;
  const target = checker.targetOf(entry);
  return {
    data: target ? sampleOf(target, site, kept) : (kept ?? {}),
    kept: kept ?? {},
    defaults: Object.keys(target ? defaultsOf(target) : {}),
    path: catalogue.shownPath(file),
    version: bytes && versionOf(bytes),
    problem: read.error && checker.describe(read.error),
  };
}

export function sampleWrites(
  { listed }: CatalogueEntry,
  version: FileVersion | undefined,
  data: Sample['data'] | undefined,
): FileChange[] {
  const file = sampleFileOf(listed.file);
  const before = disk.read(file);
  const draft = new PendingFiles();
  draft.expect(file, version);
  if (data === undefined) return before ? [{ file, before, after: undefined }] : [];
  draft.write(file, before ? withData(draft.read(file), data) : printed(data, 2));
  return draft.writes;
}

/** A file in the form in which JSON is printed stays in that form. One that has been typed keeps its comments and layout. */
function withData(saved: string, data: Sample['data']): string {
  const { text } = sourceFile('', saved);
  const indentation = /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2;
  const read = attempt(() => new DataDocument(text, 'json'));
  if (read.error)
    refuse(
      'The sample file has a mistake, and saving would replace it.',
      'Mend the file, or generate the sample again.',
    );
  const document = read.value;
  if (printed(document.get([]), indentation) === text) return retyped(saved, printed(data, indentation));
  for (const name of document.keysOf([])) if (!Object.hasOwn(data, name)) document.remove([name]);
  for (const [name, value] of Object.entries(data)) document.set([name], value);
  // A file of one line has no layout to keep once it outgrows that line.
  const isOutgrown =
    !text.trim().includes('\n') && document.text.trim().includes('\n') && !attempt(() => JSON.parse(text)).error;
  return retyped(saved, isOutgrown ? printed(data, indentation) : document.text);
}

function printed(data: unknown, indentation: string | number): string {
  return `${JSON.stringify(data, null, indentation)}\n`;
}
