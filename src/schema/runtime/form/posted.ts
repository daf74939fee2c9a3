import { isPlainObject, MAX_DEPTH, TooDeep } from '../values.ts';

/** What was posted under one name. Indexes are names too, so a large one costs nothing. */
export class Posted {
  readonly values: unknown[] = [];
  readonly children = new Map<string, Posted>();
  /** Whether anything but blanks was posted here or below. */
  filled = false;
}

/** One tree from `URLSearchParams`, `FormData`, or what either mode of `express.urlencoded` made of a body. */
export function readPosted(body: unknown): Posted {
  const root = new Posted();
  for (const [name, value] of entriesOf(body)) add(root, stepsOf(String(name)), value, 0);
  return root;
}

function entriesOf(body: unknown): Iterable<[unknown, unknown]> {
  if (typeof body !== 'object' || body === null || Array.isArray(body)) return [];
  const { entries } = body as { entries?: unknown };
  return typeof entries === 'function' ? entries.call(body) : Object.entries(body);
}

/** `a[b][]`, `a.b` and `a[b].c`. A dot inside brackets is part of a name. */
export function stepsOf(name: string): string[] {
  const steps: string[] = [];
  const step = /\[([^[\]]*)\]|[^.[\]]+/g;
  for (let match = step.exec(name); match; match = step.exec(name)) {
    if (steps.push(match[1] ?? match[0]) > MAX_DEPTH + 2) throw new TooDeep();
  }
  if (steps.at(-1) === '') steps.pop();
  return steps;
}

/** An empty file input posts a file with no name and no content. */
export function isBlank(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  const file = value as { name?: unknown; size?: unknown } | null | undefined;
  return file === null || file === undefined || (file.size === 0 && !file.name);
}

function add(node: Posted, steps: readonly string[], value: unknown, depth: number): boolean {
  const [step] = steps;
  const isGroup = (item: unknown): boolean => Array.isArray(item) || isPlainObject(item);
  let filled = false;
  // Some parsers turn `items[999999999]` into a list that is nearly all holes.
  const items = step === undefined && Array.isArray(value) ? Object.values(value) : [value];
  if (step === undefined && !items.some(isGroup)) {
    for (const item of items) {
      node.values.push(item);
      filled ||= !isBlank(item);
    }
  } else if (depth > MAX_DEPTH) throw new TooDeep();
  else if (step === undefined) {
    for (const [name, item] of Object.entries(value as object)) filled = add(node, [name], item, depth) || filled;
  } else {
    const child = node.children.get(step) ?? new Posted();
    node.children.set(step, child);
    filled = add(child, steps.slice(1), value, depth + 1);
  }
  node.filled ||= filled;
  return filled;
}
