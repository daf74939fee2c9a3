import { showStatus, stderr } from './output.ts';

/** Milliseconds between reports. A log keeps every line, and so gets fewer. */
const PAUSE = { terminal: 100, log: 5000 };

/** Gives a function that reports the present step on standard error. Quick work prints nothing. */
export function progress(): (step: string) => void {
  const pause = stderr.isTerminal ? PAUSE.terminal : PAUSE.log;
  let last = performance.now();
  return (step) => {
    if (performance.now() - last < pause) return;
    last = performance.now();
    if (stderr.isTerminal) showStatus(step);
    else stderr.line(step);
  };
}
