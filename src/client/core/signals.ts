import { createReactiveSystem, type ReactiveNode } from 'alien-signals/system';
import { DIRTY, MOST_RUNS_PER_BATCH, MUTABLE, PENDING, RUNNING, WATCHING } from '../constants.ts';

// Effects and derived values. An effect notes each dependency that it reads while it runs, and is queued when one of
// them is triggered. The queue is flushed in a microtask. alien-signals keeps the graph and marks what is stale.
//
// The scheduler is ours, and runs effects in the order that they were made. In `if $.user` with `p= $.user.name` under
// it, the effect of the `if` is the older. So when `$.user` becomes null, it closes the branch and ends the inner
// effect before that could throw.

/** The cleanups to run when a row, a branch or an instance goes. */
export type Owner = (() => void)[];

/**
 * Something that can be read and can change: any object will do. One with `compute` is a derived value, and `compute`
 * returns whether the value changed.
 */
export type Dependency = object & { compute?(): boolean };

/** An effect or a derived value. Only this file may name these members, as they are renamed when minifying. */
interface Computation extends ReactiveNode {
  compute(): unknown;
  order?: number;
  runs?: number;
  batch?: number;
}

let running: Computation | undefined;
let owner: Owner = [];
let clock = 0;
let batch = 0;
let isSorted = true;
const queue: Computation[] = [];

const { link, unlink, propagate, checkDirty, shallowPropagate } = createReactiveSystem({
  update: (node) => !!run(node as Computation, MUTABLE),
  notify: enqueue,
  unwatched(node) {
    if (node.deps) release(node, MUTABLE | DIRTY);
  },
});

function enqueue(node: ReactiveNode): void {
  node.flags &= ~WATCHING;
  isSorted = false;
  if (queue.push(node as Computation) === 1) queueMicrotask(flush);
}

function release(node: ReactiveNode, flags: number): void {
  node.flags = flags;
  while (node.deps) unlink(node.deps);
}

function run(node: Computation, flags: number): unknown {
  const outer = running;
  running = node;
  node.depsTail = undefined;
  node.flags = flags | RUNNING;
  clock++;
  const result = attempt(node.compute);
  running = outer;
  node.flags &= flags;
  let unused = (node as ReactiveNode).depsTail ? (node as ReactiveNode).depsTail?.nextDep : node.deps;
  while (unused) unused = unlink(unused);
  return result;
}

function isStale(node: ReactiveNode): unknown {
  return node.flags & DIRTY || (node.flags & PENDING && node.deps && checkDirty(node.deps, node));
}

/** An error is reported as if it were uncaught, and stops nothing else. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    reportError(error);
    return undefined;
  }
}

export function flush(): void {
  batch++;
  while (queue[0]) {
    if (!isSorted) queue.sort((a, b) => (b.order as number) - (a.order as number));
    isSorted = true;
    const node = queue.pop() as Computation;
    node.runs = node.batch === batch ? (node.runs as number) + 1 : 0;
    node.batch = batch;
    if (node.runs > MOST_RUNS_PER_BATCH) reportError(Error('Vengeance: effects keep changing each other'));
    else if (isStale(node)) run(node, WATCHING);
    node.flags &&= WATCHING;
  }
}

/** Notes a read. A derived value is first brought up to date. */
export function track(dependency: Dependency): void {
  const node = dependency as Computation;
  node.flags ??= dependency.compute ? MUTABLE | DIRTY : 0;
  if (isStale(node) && run(node, MUTABLE) && node.subs) shallowPropagate(node.subs);
  node.flags &= ~PENDING;
  if (running?.flags) link(node, running, clock);
}

export function trigger(dependency: Dependency | undefined): void {
  const subs = (dependency as ReactiveNode | undefined)?.subs;
  if (!subs) return;
  propagate(subs, false);
  shallowPropagate(subs);
}

/** Runs now, or with the next batch if `deferred`, and again whenever what it read has changed. */
export function effect(compute: () => unknown, deferred?: boolean): void {
  const node: Computation = { flags: DIRTY, compute, order: clock++ };
  owner.push(() => release(node, 0));
  if (deferred) enqueue(node);
  else run(node, WATCHING);
}

export function onCleanup(cleanup: () => void): void {
  owner.push(cleanup);
}

/** Runs `action` untracked. What it sets up belongs to `inner`. */
export function within(inner: Owner, action: () => void): void {
  const outerOwner = owner;
  const outer = running;
  owner = inner;
  running = undefined;
  attempt(action);
  owner = outerOwner;
  running = outer;
}

export function dispose(owned: Owner): void {
  for (const cleanup of owned.splice(0)) attempt(cleanup);
}
