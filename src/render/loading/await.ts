import { DEFAULT_SLOT, slotKey } from '../../html/names.ts';
import type { LinkedCall, TemplateFunction } from '../types.ts';
import type { Task } from './hole.ts';
import { ignore } from './promises.ts';

const render: TemplateFunction = (state, _calls, args, slots) => {
  const [content, fallback, error] = [DEFAULT_SLOT, 'fallback', 'error'].map((name) => slots?.[slotKey(name)]);
  const given = args?.value;
  const isPromised = typeof Object(given).then === 'function';
  const task: Task = {
    name: 'm.await',
    // A query builder is a thenable that runs when it is asked, and so is asked only when its turn comes.
    load: () => (isPromised ? Promise.resolve(given) : given),
    traced(thrown) {
      state.failure = undefined;
      return thrown;
    },
    render: (value) => content?.({ value }) ?? '',
    hasFallback: !!fallback,
    fallback: state.isStreamed && fallback ? () => fallback({}) ?? '' : undefined,
    recover: error && ((failure) => error({ error: failure }) ?? ''),
  };
  if (isPromised && !state.needsCall) {
    if (given instanceof Promise) given.catch(ignore);
    return state.holes.putOff(task);
  }
  // A fallback makes a hole in any kind of render, so that ids are the same in a streamed frame and in its answers.
  return isPromised || fallback || error ? state.holes.open(task, task.load()) : task.render(given);
};

/** `m.await` is called as a module is. It has the argument `value`, and the slots `fallback` and `error`. */
export const AWAIT: LinkedCall = {
  calls: [],
  render,
  renderWith: (state, written, _spreads, slots) => render(state, [], written, slots),
};
