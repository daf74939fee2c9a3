import vm from 'node:vm';

let timed: { script: vm.Script; context: vm.Context } | undefined;

/** Only `vm` can interrupt synchronous code. It throws `ERR_SCRIPT_EXECUTION_TIMEOUT`. */
export function withinTime<Result>(timeout: number, action: () => Result): Result {
  timed ??= { script: new vm.Script('action()'), context: vm.createContext() };
  timed.context.action = action;
  try {
    return timed.script.runInContext(timed.context, { timeout, displayErrors: false });
  } finally {
    timed.context.action = undefined;
  }
}
