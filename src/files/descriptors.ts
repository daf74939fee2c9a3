import fs from 'node:fs';
import os from 'node:os';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';

/** A thread's own event loop takes up to six. The rest are for files that other threads open meanwhile. */
const SPARE_DESCRIPTORS = 12;

/**
 * Throws unless there are file descriptors enough for a new thread. Without them, the timer of `vm` aborts the process,
 * and a worker fails with an event that a blocked thread never hears.
 */
export function checkDescriptors(): void {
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
