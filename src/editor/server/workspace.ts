import { attempt, unwrap } from '../../diagnostics/outcome.ts';
import type { Options } from '../../engine/options.ts';
import { sweep } from '../../files/atomic-write.ts';
import { compareNames } from '../../files/order.ts';
import { whyReadOnly } from '../../language/read-only.ts';
import { refuse } from '../edits/refuse.ts';
import type { Api, ApiFailure, OpenDocument, ProjectSummary, Sample, Saved } from '../protocol/api.ts';
import type { FileId, Json } from '../protocol/files.ts';
import { fileFor } from '../samples/files.ts';
import { builtInTags } from './catalogue/built-ins.ts';
import type { CatalogueEntry } from './catalogue/index.ts';
import { ChangeBroadcaster } from './changes.ts';
import { brokenDependentsOf } from './dependents.ts';
import { documentOf } from './document.ts';
import { compiledValue } from './editing/compiled-value.ts';
import { draftCopy, draftRemoval, draftRename } from './editing/files.ts';
import { draftEdits, isTyped } from './editing/index.ts';
import { labelOf } from './editing/labels.ts';
import { draftNewFile } from './editing/new-file.ts';
import { type EditJob, PendingFiles } from './editing/pending-files.ts';
import { CompiledProject } from './project.ts';
import { readSample, sampleWrites } from './sample.ts';
import { UndoStack, type UndoStep } from './storage/undo.ts';

type RequestOf<Method extends keyof Api> = Parameters<Api[Method]>[0];

export interface WorkspaceSettings {
  /** The project's folder. */
  readonly folder: string;
  readonly options: Options;
  readonly previewBase: string;
}

/** All that the interface can ask for. Each method runs to its end before another starts, so no two edits mix. */
export class Workspace implements Api {
  readonly compiled: CompiledProject;
  readonly changes: ChangeBroadcaster;
  readonly #previewBase: string;
  readonly #steps = new UndoStack((file) => this.#checkWritable(file));
  #lastShown: { readonly basis: readonly unknown[]; readonly document: OpenDocument } | undefined;

  constructor({ folder, options, previewBase }: WorkspaceSettings) {
    this.#previewBase = previewBase;
    this.compiled = new CompiledProject(folder, options);
    this.changes = new ChangeBroadcaster(this.compiled, () => this.#steps.history);
    this.changes.catchUp();
    sweep(this.compiled.catalogue.entries.map(({ listed }) => listed.file));
  }

  project(): ProjectSummary {
    this.changes.catchUp();
    const { name, catalogue } = this.compiled;
    const files = catalogue.entries.map(({ summary }) => summary).sort((a, b) => compareNames(a.name, b.name));
    return { name, files, builtIns: builtInTags(), previewBase: this.#previewBase, history: this.#steps.history };
  }

  open({ file }: RequestOf<'open'>): OpenDocument {
    return this.#document(this.#entry(file));
  }

  edit({ file: id, version, edits, merge }: RequestOf<'edit'>): Saved {
    // A caller that has only just been written must be renamed too.
    if (edits.some(({ type }) => type === 'renameField')) this.changes.catchUp();
    const entry = this.#entry(id);
    const { file } = entry.listed;
    const pending = new PendingFiles();
    pending.expect(file, version);
    this.#checkWritable(file);
    const selection = draftEdits({ pending, entry, project: this.compiled }, edits);
    const { writes } = pending;
    if (!edits.every(isTyped)) this.compiled.checkDrafts(pending.contents);
    this.#take({ label: labelOf(edits, entry), file, writes, merge });
    return { ...this.#saved(file), ...selection, brokenDependents: brokenDependentsOf(entry, this.compiled) };
  }

  create(request: RequestOf<'create'>): Saved {
    this.changes.catchUp();
    const pending = new PendingFiles();
    const file = draftNewFile(pending, request, this.compiled);
    this.#take({ label: `Create ${request.name}`, file, writes: pending.writes });
    return this.#saved(file);
  }

  duplicate({ file: id, name }: RequestOf<'duplicate'>): Saved {
    return this.#changeFile(id, 'Duplicate', (job) => ({ file: draftCopy(job, name) }));
  }

  rename({ file: id, name }: RequestOf<'rename'>): Saved {
    return this.#changeFile(id, 'Rename', (job) => ({
      file: draftRename(job, name),
      movedFrom: job.entry.listed.file,
    }));
  }

  remove({ file: id }: RequestOf<'remove'>): Saved {
    return this.#changeFile(id, 'Delete', (job) => {
      draftRemoval(job);
      return { file: job.entry.listed.file };
    });
  }

  undo(): Saved {
    return this.#travel(() => this.#steps.undo());
  }

  redo(): Saved {
    return this.#travel(() => this.#steps.redo());
  }

  sample({ file }: RequestOf<'sample'>): Sample {
    return readSample(this.#entry(file), this.compiled);
  }

  setSample({ file: id, version, data, merge }: RequestOf<'setSample'>): Sample {
    const entry = this.#entry(id);
    const writes = sampleWrites(entry, version, data);
    this.#take({ label: `Change the sample of ${entry.summary.name}`, file: entry.listed.file, writes, merge });
    return readSample(entry, this.compiled);
  }

  tryStyle({ file, edit }: RequestOf<'tryStyle'>): ReturnType<Api['tryStyle']> {
    return { css: attempt(() => compiledValue(this.#entry(file), edit, this.compiled)).value };
  }

  tryModel({ file, body }: RequestOf<'tryModel'>): ReturnType<Api['tryModel']> {
    const entry = this.#entry(file);
    const facts = entry.memo.get();
    if (facts?.error) throw facts.error;
    if (!facts?.model) refuse(`${entry.summary.path} is not a model.`);
    const withFiles = JSON.parse(JSON.stringify(body ?? null), (_name, posted) => fileFor(posted) ?? posted);
    const { value = null, errors } = facts.model.validateForm(withFiles);
    return { value: value as Json, errors };
  }

  /** What the interface is told of an error that a method threw. */
  failureOf(error: unknown): ApiFailure {
    const problem = this.compiled.checker.describe(error);
    const { file } = problem;
    if (problem.code !== 'EDIT_CONFLICT' || file === undefined) return { problem };
    const current = attempt(() => this.open({ file }));
    return { problem, document: current.value };
  }

  close(): void {
    this.changes.close();
    this.compiled.engine.close();
  }

  #entry(id: FileId): CatalogueEntry {
    const { catalogue } = this.compiled;
    const file = catalogue.fileOf(id);
    this.changes.catchUp(file === undefined ? undefined : [file]);
    return catalogue.get(id);
  }

  #changeFile(id: FileId, verb: string, plan: (job: EditJob) => Pick<UndoStep, 'file' | 'movedFrom'>): Saved {
    // A file that has only just been written may use it too.
    this.changes.catchUp();
    const [pending, entry] = [new PendingFiles(), this.#entry(id)];
    const planned = plan({ pending, entry, project: this.compiled });
    const writes = [...pending.writes, ...pending.removals];
    this.#take({ label: `${verb} ${entry.summary.name}`, ...planned, writes });
    return this.#saved(planned.file);
  }

  #take(step: UndoStep): void {
    if (step.writes.length === 0) return;
    this.#steps.take(step);
    this.changes.announce(step.writes.map(({ file }) => file));
  }

  #travel(move: () => UndoStep): Saved {
    const moved = attempt(move);
    // Even a refusal may change the history.
    this.changes.announce(moved.error ? [] : moved.value.writes.map(({ file }) => file));
    return this.#saved(unwrap(moved).file);
  }

  #saved(file: string): Saved {
    const entry = this.compiled.catalogue.at(file);
    return { document: entry && this.#document(entry), history: this.#steps.history };
  }

  /** Other tabs open the file again after each change, and the preview would wait behind that. */
  #document(entry: CatalogueEntry): OpenDocument {
    const target = this.compiled.checker.targetOf(entry);
    const basis = [target, entry.memo.get(), entry.summary, this.changes.revision];
    if (!target || !this.#lastShown?.basis.every((part, index) => part === basis[index])) {
      this.#lastShown = { basis, document: documentOf(entry, this.compiled) };
    }
    return this.#lastShown.document;
  }

  #checkWritable(file: string): void {
    const reason = whyReadOnly(file, this.compiled.site.context);
    if (reason === undefined) return;
    refuse(`${this.compiled.catalogue.shownPath(file)} cannot be changed. ${reason}`);
  }
}
