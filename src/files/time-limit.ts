import fs from 'node:fs';
import os from 'node:os';
import vm from 'node:vm';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';

/** The longest limit that `vm` takes, which is 49 days. */
const LONGEST_MS = 2 ** 32 - 1;
/** The timer's own event loop takes up to six. The rest are for files that other threads open meanwhile. */
const SPARE_DESCRIPTORS = 12;

let timed: { script: vm.Script; context: vm.Context } | undefined;

/** Only `vm` can interrupt synchronous code. It throws `ERR_SCRIPT_EXECUTION_TIMEOUT`. */
export function withinTime<Result>(milliseconds: number, action: () => Result): Result {
  const timeout = Math.min(Math.ceil(milliseconds), LONGEST_MS);
  timed ??= { script: new vm.Script('action()'), context: vm.createContext() };
  checkDescriptors();
  timed.context.action = action;
  try {
    return timed.script.runInContext(timed.context, { timeout, displayErrors: false });
  } finally {
    timed.context.action = undefined;
  }
}

/** Node aborts the process if it has no file descriptors for the timer, so this fails in its place. */
function checkDescriptors(): void {
  const opened: number[] = [];
  try {
    while (opened.length < SPARE_DESCRIPTORS) opened.push(fs.openSync(os.devNull, 'r'));
  } catch (cause) {
    // A sandbox may forbid the device itself, which says nothing about descriptors.
    if (!['EMFILE', 'ENFILE'].includes(Object(cause).code)) return;
    throw new VengeanceError('FILE_UNREADABLE', {
      message: `The process has too few file descriptors left: ${messageOf(cause)}`,
      fix: 'This is tried again by itself. If it lasts, raise `ulimit -n`, or look for files and sockets that stay open.',
      cause,
    });
  } finally {
    for (const descriptor of opened) fs.closeSync(descriptor);
  }
}
