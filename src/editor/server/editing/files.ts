import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../../../diagnostics/outcome.ts';
import { disk } from '../../../files/disk.ts';
import type { ListedFile } from '../../../language/listing.ts';
import { newModuleFile, newViewFile } from '../../../language/new-names.ts';
import { refuse } from '../../edits/refuse.ts';
import { renameMentions, retitled } from '../../edits/rename-module.ts';
import type { EditorProblem } from '../../protocol/files.ts';
import { sampleFileOf } from '../../samples/index.ts';
import { factsOf } from '../catalogue/facts.ts';
import type { CatalogueEntry } from '../catalogue/index.ts';
import { pathsOf } from '../dependents.ts';
import { textAt } from '../storage/text.ts';
import type { EditJob } from './pending-files.ts';

/** Adds a copy of a file and of its sample to `pending`, and gives the copy's path. */
export function draftCopy(job: EditJob, name: string): string {
  const copy = copyInto(job, name);
  checkPlace(job, copy);
  return copy.file;
}

/** Moves a file and its sample, and changes each file that names it. Gives its new path. */
export function draftRename(job: EditJob, name: string): string {
  const { listed, summary } = job.entry;
  const [twin] = twinsOf(job);
  if (twin) refuse(`${twin.summary.path} has this name too.`, 'Rename both outside the editor.');
  const users = usersOf(job);
  if (listed.kind !== 'markdown' && users.length > 0)
    refuse(
      `${summary.path} is named by its path in ${pathsOf(users)}.`,
      'Rename it outside the editor, and there too.',
    );

  const moved = copyInto(job, name);
  for (const user of users) renameWithin(job, user.listed.file, user, name);
  removeWithSample(job);
  checkPlace(job, moved);

  const [failure] = failuresWithout(job);
  if (failure)
    refuse(
      `The old name would be left in ${failure.path}, or in a file that it loads.`,
      'Rename it outside the editor.',
    );
  return moved.file;
}

export function draftRemoval(job: EditJob): void {
  const { entry, project } = job;
  const { name } = entry.listed;
  // A theme's module gives way to the one that it hides.
  if (twinsOf(job).length === 0) {
    const users = usersOf(job).filter((user) => {
      const text = textAt(user.listed.file);
      const renamed = attempt(() => renameMentions(project.subjectOf(user, text), name, `${name}x`));
      return entry.listed.kind !== 'markdown' || renamed.value !== text;
    });
    const place = users.length > 0 ? pathsOf(users) : failuresWithout(job)[0]?.path;
    if (place !== undefined) refuse(`${name} is used in ${place}.`, 'Take it out there first.');
  }
  removeWithSample(job);
}

/**
 * The engine can compile unsaved text, but cannot pretend that a file is gone. An empty file breaks its callers just as
 * well.
 */
function failuresWithout(job: EditJob): EditorProblem[] {
  const { pending, entry } = job;
  const { checker, engine } = job.project;
  const sound = usersOf(job).filter((user) => checker.errorsOf(user).length === 0);
  return engine.withDrafts(pending.contents.set(entry.listed.file, Buffer.alloc(0)), () =>
    sound.flatMap((user) =>
      checker.errorsOf(user).map((error) => {
        const problem = checker.describe(error, user.listed.file);
        return problem.file === entry.summary.id ? { ...problem, path: user.summary.path } : problem;
      }),
    ),
  );
}

function twinsOf({ entry: { listed }, project: { catalogue } }: EditJob): CatalogueEntry[] {
  return catalogue.entries.filter(
    (other) => other.listed.name === listed.name && other.listed.kind === listed.kind && other.listed !== listed,
  );
}

/**
 * Finds the files that may name it. Their text is searched, since what scripts, Examples and broken files use is not
 * listed.
 */
function usersOf({ entry: { listed }, project: { catalogue } }: EditJob): CatalogueEntry[] {
  const own = new Set(catalogue.entries.flatMap((entry) => [entry.listed.file, ...entry.parts]));
  const mentioning = [...own].filter(
    (file) => listed.kind === 'markdown' && attempt(() => textAt(file)).value?.includes(listed.name),
  );
  return catalogue.entries.filter(
    ({ listed: { file }, parts }) =>
      file !== listed.file && [file, ...parts].some((part) => part === listed.file || mentioning.includes(part)),
  );
}

function copyInto(job: EditJob, name: string): ListedFile {
  const { pending, entry, project } = job;
  const { listed, summary } = entry;
  const { context } = project.site;
  if (listed.kind === 'partial') refuse('Only pages, modules and models have a name that can be changed here.');
  const isModule = listed.kind === 'markdown';
  const inHome = isModule ? newModuleFile(name, context) : newViewFile(name, context);
  const steps = (one: string): string[] => one.split(isModule ? '.' : '/');
  const root = path.join(listed.file, ...steps(listed.name).map(() => '..'));
  const below = inHome.split(path.sep).slice(-steps(name).length);
  // It stays in its own folder of views or modules, unless that is a package's.
  const file = summary.readOnly ? inHome : path.join(root, ...below).replace(/\.pug$/, path.extname(listed.file));

  pending.copy(listed.file, file);
  const sample = sampleFileOf(listed.file);
  if (disk.kind(sample) === 'file') pending.copy(sample, sampleFileOf(file));
  if (!isModule) return { kind: 'view', file, name };
  renameWithin(job, file, entry, name);
  // A title that cannot be changed is no reason to keep the name.
  attempt(() => pending.write(file, retitled(pending.read(file), file, listed.name, name)));
  return { kind: 'markdown', file, name, module: { name, hiddenBy: 0 } };
}

/** `file` holds the text of `holder`: it is that file, or a copy of it. */
function renameWithin({ pending, entry, project }: EditJob, file: string, holder: CatalogueEntry, to: string): void {
  const from = entry.listed.name;
  if (!pending.read(file).includes(from)) return;
  const lead = `The name cannot be changed in ${holder.summary.path}.`;
  pending.rewrite(file, lead, (text) => renameMentions(project.subjectOf(holder, text), from, to));
}

function removeWithSample({ pending, entry: { listed, summary } }: EditJob): void {
  // Undo would put back a file in its place.
  if (fs.lstatSync(listed.file).isSymbolicLink()) refuse(`${summary.path} is a link.`, 'Do this outside the editor.');
  pending.remove(listed.file);
  const sample = sampleFileOf(listed.file);
  if (disk.kind(sample) === 'file') pending.remove(sample);
}

/** In another folder, what a file includes or imports by a relative path may be missing. */
function checkPlace({ pending, entry, project }: EditJob, listed: ListedFile): void {
  const { checker, engine, site } = project;
  if (checker.errorsOf(entry).length > 0) return;
  const memo = site.context.memo((inputs) => factsOf(listed, site, inputs));
  const [error] = engine.withDrafts(pending.contents, () => checker.errorsOf({ ...entry, listed, memo }));
  if (!error) return;
  const { message } = checker.describe(error, listed.file);
  refuse(
    `It would not compile under that name. ${message}`,
    'Keep it in its folder, or change that in the code first.',
  );
}
