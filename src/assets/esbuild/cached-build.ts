// A build depends on its options, on what our hooks answer, and on what esbuild finds on disk by itself. So an entry
// holds each question that esbuild put to the hooks, with a hash of the answer. To use it, the hooks are asked the same
// questions in the same order. If they answer alike, esbuild would too, and they have noted all that they would have.

import path from 'node:path';
import type { BuildOptions, Metafile, OnLoadResult, OnResolveArgs, OnResolveResult } from 'esbuild';
import { disk } from '../../files/disk.ts';
import { type Recording, sha256, stillHold } from '../../files/recording.ts';
import type { ResultCache } from '../result-cache.ts';
import { withAlias } from '../scripts/options.ts';
import { ImportTracker, trackPattern } from '../scripts/track-imports.ts';
import { versionOf } from '../versions.ts';
import { build } from './build.ts';
import type { BuildOutcome, Hooks, Question } from './protocol.ts';

type HookResult = OnResolveResult | OnLoadResult | undefined;

interface KeptBuild {
  readonly outcome: BuildOutcome;
  readonly calls: readonly (readonly [question: Question, digest: string])[];
}

/** As `build`, but esbuild is not even started where `results` has the outcome. A build that imports needs `hooks`. */
export function cachedBuild(results: ResultCache | undefined, options: BuildOptions, hooks?: Hooks): BuildOutcome {
  if (!results?.isOnDisk) return build(options, hooks);
  return results.remember<KeptBuild>({
    given: ['esbuild', versionOf('esbuild'), { ...options, mangleProps: options.mangleProps?.source }],
    // esbuild reads the disk itself, and never sees the editor's drafts.
    files: disk,
    compute: (files) => (hooks ? recordBuild(options, hooks, files) : { outcome: build(options), calls: [] }),
    // A file that was saved between our read and esbuild's would be kept under its old hash.
    mayKeep: ({ outcome }, files) => outcome.errors.length === 0 && stillHold(files.answers, disk),
    holds: ({ calls }) => calls.every(([question, digest]) => digestOf(hooks && ask(hooks, question)) === digest),
  }).outcome;
}

function recordBuild(options: BuildOptions, hooks: Hooks, files: Recording): KeptBuild {
  const calls: [Question, string][] = [];
  /** The folders that the modules which the hooks supplied import from, by their names in the metafile. */
  const folders = new Map<string, string | undefined>();
  const tracker = new ImportTracker(files);

  function trackResolving({ path: written, resolveDir }: OnResolveArgs): void {
    const specifier = withAlias(written, { alias: options.alias ?? {} });
    // esbuild looks for an alias from its working folder.
    const from = specifier === written ? resolveDir : (options.absWorkingDir ?? resolveDir);
    if (!specifier.startsWith('data:')) tracker.track(specifier, from);
  }

  function record<Result extends HookResult>(question: Question, result: Result): Result {
    calls.push([question, digestOf(result)]);
    return result;
  }

  const { metafile, ...outcome } = build(
    { ...options, metafile: true },
    {
      resolve(args) {
        const result = record({ type: 'resolve', args }, hooks.resolve(args));
        if (!result) trackResolving(args);
        return result;
      },
      load(args) {
        const result = record({ type: 'load', args }, hooks.load(args));
        if (result) folders.set(`${args.namespace}:${args.path}`, result.resolveDir);
        if (args.namespace === 'file') tracker.trackFile(args.path);
        if (args.namespace === 'file' && !result) files.read(args.path);
        return result;
      },
    },
  );

  trackPatterns(metafile, folders, options.absWorkingDir ?? '', files);
  // esbuild follows links, and names the files that it loads by their real paths.
  for (const [question, asked, digest] of files.answers) if (question === 'kind' && digest) files.realPath(asked);
  return { outcome: { ...outcome, metafile: options.metafile ? metafile : undefined }, calls };
}

function trackPatterns(
  metafile: Metafile | undefined,
  folders: ReadonlyMap<string, string | undefined>,
  workingFolder: string,
  files: Recording,
): void {
  for (const [name, { imports }] of Object.entries(metafile?.inputs ?? {})) {
    const folder = folders.get(name) ?? path.dirname(path.resolve(workingFolder, name));
    for (const found of imports) if (found.external) trackPattern(found.path, folder, files);
  }
}

function ask(hooks: Hooks, question: Question): HookResult {
  return question.type === 'resolve' ? hooks.resolve(question.args) : hooks.load(question.args);
}

function digestOf(result: HookResult): string {
  if (!result) return '';
  const { contents, ...rest } = result as OnLoadResult;
  return sha256(JSON.stringify([rest, contents === undefined ? null : sha256(contents)]));
}
