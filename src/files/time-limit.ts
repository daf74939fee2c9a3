import vm from 'node:vm';
import { checkDescriptors } from './descriptors.ts';

/** The longest limit that `vm` takes, which is 49 days. */
const LONGEST_MS = 2 ** 32 - 1;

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
