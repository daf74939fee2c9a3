import { VengeanceError } from '../../../diagnostics/error.ts';
import type { FileChange } from '../../../files/atomic-write.ts';
import { refuse } from '../../edits/refuse.ts';
import type { History } from '../../protocol/api.ts';
import { isSame, isUnchanged, removeIfEmpty, reversed, writeAll } from './write.ts';

const MOST_STEPS = 1000;
const MOST_BYTES = 200 * 2 ** 20;

/** What one undo takes back. */
export interface UndoStep {
  readonly label: string;
  /** The file to show when it is undone or redone. */
  readonly file: string;
  /** Where that file was before, if the step moves it. */
  readonly movedFrom?: string | undefined;
  readonly writes: readonly FileChange[];
  readonly merge?: string | undefined;
}

interface AppliedStep extends UndoStep {
  /** The folders that the step had to make. */
  readonly folders: readonly string[];
}

/** Every write goes through here, so that it can be undone. All tabs share the one history. */
export class UndoStack {
  readonly #checkWritable: (file: string) => void;
  readonly #done: AppliedStep[] = [];
  #undone: AppliedStep[] = [];
  /** The step that the next one may join. */
  #latest: AppliedStep | undefined;
  /** The steps that met a conflict, with the writes that they were refused. */
  readonly #blocked = new WeakMap<AppliedStep, readonly FileChange[]>();

  constructor(checkWritable: (file: string) => void) {
    this.#checkWritable = checkWritable;
  }

  get history(): History {
    return { undo: this.#next(this.#done)?.label, redo: this.#next(this.#undone)?.label };
  }

  take(step: UndoStep): void {
    const taken = { ...step, folders: this.#write(step.writes) };
    const joined = this.#latest && join(this.#latest, taken);
    if (joined) this.#done.pop();
    this.#latest = joined?.writes.length === 0 ? undefined : (joined ?? taken);
    if (this.#latest) this.#done.push(this.#latest);
    this.#undone = [];
    while (this.#done.length > MOST_STEPS || (this.#done.length > 1 && sizeOf(this.#done) > MOST_BYTES)) {
      this.#done.shift();
    }
  }

  undo(): UndoStep {
    const step = this.#move('undo', this.#done, this.#undone);
    removeIfEmpty(step.folders);
    return { ...step, file: step.movedFrom ?? step.file };
  }

  redo(): UndoStep {
    return this.#move('redo', this.#undone, this.#done);
  }

  /** A step in conflict would block all earlier steps, so it is skipped until its files are as they were. */
  #next(steps: readonly AppliedStep[]): AppliedStep | undefined {
    return steps.findLast((step) => this.#blocked.get(step)?.every(isUnchanged) ?? true);
  }

  #move(verb: 'undo' | 'redo', from: AppliedStep[], to: AppliedStep[]): AppliedStep {
    const step = this.#next(from) ?? refuse(`There is nothing to ${verb}.`);
    this.#latest = undefined;
    const writes = verb === 'undo' ? reversed(step.writes) : step.writes;
    try {
      to.push({ ...step, folders: this.#write(writes) });
    } catch (error) {
      if (!(error instanceof VengeanceError) || error.code !== 'EDIT_CONFLICT') throw error;
      this.#blocked.set(step, writes);
      throw error.withFix(
        `To ${verb} "${step.label}" would overwrite that change. The step is passed over until the file is as it was.`,
      );
    }
    from.splice(from.indexOf(step), 1);
    return step;
  }

  #write(writes: readonly FileChange[]): string[] {
    for (const { file } of writes) this.#checkWritable(file);
    return writeAll(writes);
  }
}

/** The two as one step, if they belong together and nothing came between them. */
function join(first: AppliedStep, second: AppliedStep): AppliedStep | undefined {
  if (second.merge === undefined || second.merge !== first.merge || second.file !== first.file) return undefined;
  const writes = new Map(first.writes.map((write) => [write.file, write]));
  for (const write of second.writes) {
    const earlier = writes.get(write.file);
    if (earlier && !isSame(earlier.after, write.before)) return undefined;
    writes.set(write.file, earlier ? { ...write, before: earlier.before } : write);
  }
  const changing = [...writes.values()].filter(({ before, after }) => !isSame(before, after));
  return { ...first, writes: changing, folders: [...first.folders, ...second.folders] };
}

function sizeOf(steps: readonly UndoStep[]): number {
  const writes = steps.flatMap((step) => step.writes);
  return writes.reduce((sum, { before, after }) => sum + (before?.length ?? 0) + (after?.length ?? 0), 0);
}
