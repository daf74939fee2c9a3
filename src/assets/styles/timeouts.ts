import { VengeanceError } from '../../diagnostics/error.ts';
import { type Excerpt, formatPosition } from '../../diagnostics/position.ts';
import { disk, type Files } from '../../files/disk.ts';
import { type DiskAnswer, Recording, stillHold } from '../../files/recording.ts';

// Sass and PostCSS block the process, so a fence that never ends must cost as little as can be.
//
// - A fence that ran out of time fails at once until it is edited, or until a pause is over. The pause starts as long
//   as the limit, and doubles with each further time-out.
// - A request may reach many such fences, as when they share a partial. So once one has run out of time, those that
//   follow it get a tenth of the limit each. Sound ones still compile. When a few more have failed, none is tried.

const SHORTEST_PAUSE_MS = 1000;
/** A compile that starts this soon after the last one counts as part of the same request. */
const SAME_REQUEST_MS = 1000;
const SHORT_SHARE = 0.1;
const MOST_SHORT_TIMEOUTS = 3;

const ADVICE = {
  Sass: (where: string) =>
    `Look for a \`@while\` or \`@for\` loop that does not end, ${where} or in a file that the fence loads. ` +
    'If it is only slow, raise `sass.timeout`.',
  PostCSS: (where: string) => `Look for a plugin that never ends on the CSS ${where}.`,
};

/** One tool's work on one fence. */
interface Task {
  readonly tool: keyof typeof ADVICE;
  readonly fence: Excerpt;
  /** In milliseconds. */
  readonly limit: number;
}

/** Why a fence was stopped. `StyleTimeouts` puts it into words. */
export class OutOfTime extends VengeanceError {
  readonly wasFillingHeap: boolean;

  constructor(wasFillingHeap: boolean) {
    super('STYLE_TIMEOUT', { message: 'A style ran out of time.' });
    this.wasFillingHeap = wasFillingHeap;
  }
}

/** A wait for the whole limit, and what has followed it in the same request. */
interface Stall {
  readonly task: Task;
  /** What the fence that caused it had read, its own file included. */
  readonly answers: readonly DiskAnswer[];
  lastCompileAt: number;
  shortTimeouts: number;
}

interface Timeout {
  readonly error: VengeanceError;
  /** The text of the module's file. */
  readonly text: string;
  readonly answers: readonly DiskAnswer[];
  readonly stall: Stall;
  /** How often it has had the whole limit. */
  readonly tries: number;
  readonly retryAt: number;
}

export class StyleTimeouts {
  /** By tool and file, and then by the fence's line. */
  readonly #timeouts = new Map<string, Map<number, Timeout>>();
  #stall: Stall | undefined;

  /** Calls `compile` with the time that the fence may take, unless it has lately run out of time. */
  run<T>(task: Task, files: Files, compile: (milliseconds: number, files: Files) => T): T {
    const { tool, fence, limit } = task;
    const { file, line } = fence.start;
    const key = `${tool} ${file.filename}`;
    const last = this.#standing(key, fence, files);
    if (last && performance.now() < last.retryAt) throw last.error;

    const stall = last?.stall === this.#stall ? undefined : this.#currentStall();
    const share = stall && (stall.shortTimeouts < MOST_SHORT_TIMEOUTS ? SHORT_SHARE : 0);
    const recording = new Recording(files);
    this.#timeouts.get(key)?.delete(line);
    try {
      return compile(share === 0 ? 0 : limit * (share ?? 1), recording);
    } catch (thrown) {
      if (!(thrown instanceof OutOfTime)) throw thrown;
      const { answers } = recording;
      if (stall) stall.shortTimeouts++;
      const cause = stall ?? newStall(task, answers);
      this.#stall = cause;
      // One that was cut short keeps its pause, and so its turn comes before that of the fence which stalled.
      const tries = (last?.tries ?? 0) + (stall ? 0 : 1);
      const retryAt = performance.now() + Math.max(limit, SHORTEST_PAUSE_MS) * 2 ** Math.max(tries - 1, 0);
      const error = timeoutError(task, stall, thrown);
      const ofFile = this.#timeouts.get(key) ?? new Map();
      this.#timeouts.set(key, ofFile.set(line, { error, text: file.text, answers, stall: cause, tries, retryAt }));
      throw error;
    } finally {
      if (stall) stall.lastCompileAt = performance.now();
    }
  }

  /** The fence's last time-out, unless there has been an edit to it, or to the fence that cut it short. */
  #standing(key: string, { start: { file, line } }: Excerpt, files: Files): Timeout | undefined {
    const ofFile = this.#timeouts.get(key);
    for (const [itsLine, { text }] of ofFile ?? []) if (text !== file.text) ofFile?.delete(itsLine);
    const last = ofFile?.get(line);
    return last && stillHold(last.answers, files) && stillHold(last.stall.answers, disk) ? last : undefined;
  }

  #currentStall(): Stall | undefined {
    const stall = this.#stall;
    const goesOn = stall && performance.now() - stall.lastCompileAt < SAME_REQUEST_MS && stillHold(stall.answers, disk);
    return goesOn ? stall : undefined;
  }
}

function newStall(task: Task, answers: readonly DiskAnswer[]): Stall {
  const ofModule = new Recording(disk);
  ofModule.read(task.fence.start.file.filename);
  return { task, answers: [...ofModule.answers, ...answers], lastCompileAt: performance.now(), shortTimeouts: 0 };
}

function timeoutError(task: Task, stall: Stall | undefined, reason: OutOfTime): VengeanceError {
  const { fence, limit, tool } = stall?.task ?? task;
  const theLimit = `the limit of ${limit / 1000} s for one compile`;
  const byItself = reason.wasFillingHeap ? `before ${theLimit}, since it was filling the memory` : `at ${theLimit}`;
  return new VengeanceError('STYLE_TIMEOUT', {
    message: stall
      ? `${task.tool} was stopped early, since the fence at ${formatPosition(fence.start)} had just reached ${theLimit}.`
      : `${tool} was stopped ${byItself}.`,
    fix: `${ADVICE[tool](stall ? 'there' : 'here')} It is tried again after an edit, or after a pause.`,
    at: task.fence.start,
  });
}
