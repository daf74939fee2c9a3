import { attempt } from '../../engine/cache/memo.ts';
import { disk } from '../../files/disk.ts';
import { retyped } from '../edits/text/retyped.ts';
import type { Sample } from '../protocol/api.ts';
import type { Version } from '../protocol/files.ts';
import { keptSample, sampleFileOf, sampleOf } from '../samples/index.ts';
import type { Entry } from './catalogue/index.ts';
import { Draft } from './editing/draft.ts';
import type { CompiledProject } from './project.ts';
import { versionOf } from './storage/text.ts';
import type { Write } from './storage/write.ts';

/** While the file does not compile, nothing can be generated, and its sample is only what is kept. */
export function readSample(entry: Entry, { site, catalogue, checker }: CompiledProject): Sample {
  const file = sampleFileOf(entry.listed.file);
  const bytes = disk.read(file);
  const read = attempt(() => keptSample(entry.listed.file));
  const kept = read.error ? undefined : read.value;
  const target = checker.targetOf(entry);
  return {
    data: target ? sampleOf(target, site, kept) : (kept ?? {}),
    path: catalogue.shownPath(file),
    version: bytes && versionOf(bytes),
    problem: read.error && checker.describe(read.error),
  };
}

export function sampleWrites(
  { listed }: Entry,
  version: Version | undefined,
  data: Sample['data'] | undefined,
): Write[] {
  const file = sampleFileOf(listed.file);
  const before = disk.read(file);
  const draft = new Draft();
  draft.expect(file, version);
  if (data === undefined) return before ? [{ file, before, after: undefined }] : [];
  const text = draft.read(file);
  const indentation = /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2;
  draft.write(file, retyped(text, `${JSON.stringify(data, null, indentation)}\n`));
  return draft.writes;
}
