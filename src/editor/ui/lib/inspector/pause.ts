import { beforeAction } from '../session.ts';

const PAUSE_MS = 300;

export interface DebouncedSave {
  /** Runs it after a pause in typing or, if it `waits`, only when it has to. */
  schedule(waits?: boolean): void;
  /** Runs it now, if it is scheduled. */
  flush(): void;
  cancel(): void;
}

/** Holds `save` back while keys are pressed, but never past another action or the hiding of the page. */
export function debounceSave(save: () => void): DebouncedSave {
  let undoSchedule: (() => void) | undefined;
  const cancel = (): void => {
    undoSchedule?.();
    undoSchedule = undefined;
  };
  const flush = (): void => {
    if (!undoSchedule) return;
    cancel();
    save();
  };
  const schedule = (waits = false): void => {
    cancel();
    const timer = waits ? undefined : setTimeout(flush, PAUSE_MS);
    const unhook = beforeAction(flush);
    document.addEventListener('visibilitychange', flush);
    undoSchedule = () => {
      clearTimeout(timer);
      unhook();
      document.removeEventListener('visibilitychange', flush);
    };
  };
  return { schedule, flush, cancel };
}
