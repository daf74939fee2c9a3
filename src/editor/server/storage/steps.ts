import { VengeanceError } from '../../../diagnostics/error.ts';
import { refuse } from '../../edits/refuse.ts';
import type { History } from '../../protocol/api.ts';
import { isSame, removeIfEmpty, reversed, type Write, writeAll } from './write.ts';

const MOST_STEPS = 1000;
const MOST_BYTES = 200 * 2 ** 20;

/** What one undo takes back. */
export interface Step {
  readonly label: string;
  /** The file to show when it is undone or redone. */
  readonly file: string;
  readonly writes: readonly Write[];
  readonly merge?: string | undefined;
}

interface Taken extends Step {
  /** Those that were made for it. */
  readonly folders: readonly string[];
}

/** Every write goes through here, so that it can be undone. All tabs share the one history. */
export class Steps {
  readonly #checkWritable: (file: string) => void;
  readonly #done: Taken[] = [];
  #undone: Taken[] = [];
  /** The step that the next one may join. */
  #latest: Taken | undefined;

  constructor(checkWritable: (file: string) => void) {
    this.#checkWritable = checkWritable;
  }

  get history(): History {
    return { undo: this.#done.at(-1)?.label, redo: this.#undone.at(-1)?.label };
  }

  take(step: Step): void {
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

  undo(): Step {
    return this.#move('undo', this.#done, this.#undone, (step) => {
      this.#write(reversed(step.writes));
      removeIfEmpty(step.folders);
      return step;
    });
  }

  redo(): Step {
    return this.#move('redo', this.#undone, this.#done, (step) => ({ ...step, folders: this.#write(step.writes) }));
  }

  #move(verb: string, from: Taken[], to: Taken[], apply: (step: Taken) => Taken): Step {
    const step = from.at(-1);
    if (!step) refuse(`There is nothing to ${verb}.`);
    this.#latest = undefined;
    try {
      to.push(apply(step));
    } catch (error) {
      if (!(error instanceof VengeanceError) || error.code !== 'EDIT_CONFLICT') throw error;
      // If it stayed, it would bar the way to all steps behind it, those in other files too.
      from.pop();
      throw error.withFix(`To ${verb} "${step.label}" would overwrite that change, so this step has left the history.`);
    }
    from.pop();
    return step;
  }

  #write(writes: readonly Write[]): string[] {
    for (const { file } of writes) this.#checkWritable(file);
    return writeAll(writes);
  }
}

/** The two as one step, if they belong together and nothing came between them. */
function join(first: Taken, second: Taken): Taken | undefined {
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

function sizeOf(steps: readonly Step[]): number {
  const sizes = steps.flatMap(({ writes }) =>
    writes.map(({ before, after }) => (before?.length ?? 0) + (after?.length ?? 0)),
  );
  return sizes.reduce((sum, size) => sum + size, 0);
}
