import { adoptUploads, isEmptyFile, isFile } from '../files.ts';
import { isPlainObject, MAX_DEPTH, TooDeep } from '../values.ts';

export const INDEXES_LOST =
  'The body parser dropped the numbers in the names of these fields. Name them with a dot, as in `list.3`.';

const NO_VALUES: readonly unknown[] = [];
const NO_CHILDREN: ReadonlyMap<string, FormNode> = new Map();

/** What was posted under one name. Indexes are names too, so a large one costs nothing. */
export class FormNode {
  /** Whether anything but blanks was posted here or below. */
  filled = false;
  /** Whether a parser gave this as a list, so that its values have indexes. */
  isParsedList = false;
  /** Whether that parser may have closed the gaps between the indexes, as `qs` does. */
  mayHaveClosedUp = false;
  // Most nodes need only one of the two, and a long form has thousands of nodes.
  #values: unknown[] | undefined;
  #children: Map<string, FormNode> | undefined;

  get values(): readonly unknown[] {
    return this.#values ?? NO_VALUES;
  }

  get children(): ReadonlyMap<string, FormNode> {
    return this.#children ?? NO_CHILDREN;
  }

  addValue(value: unknown): this {
    if (this.#values) this.#values.push(value);
    else this.#values = [value];
    this.filled ||= !isBlank(value);
    return this;
  }

  withIndexesAsNames(): FormNode {
    const node = new FormNode();
    for (const [index, value] of this.values.entries()) node.child(String(index)).addValue(value);
    return node;
  }

  /** Gives the values of a parsed list their indexes back, so that a file can take its place among them. */
  numberValues(): void {
    for (const [index, value] of this.values.entries()) this.child(String(index)).addValue(value);
    this.#values = undefined;
  }

  child(name: string): FormNode {
    this.#children ??= new Map();
    const child = this.#children.get(name) ?? new FormNode();
    this.#children.set(name, child);
    return child;
  }
}

/** One tree from `URLSearchParams`, `FormData`, or what multer or either mode of `express.urlencoded` made of a body. */
export function readPosted(body: unknown, files: unknown): FormNode {
  const root = new FormNode();
  // Multer keeps every index, and its bodies have no prototype. Those of `qs` have one.
  const closesGaps = Object.getPrototypeOf(body ?? {}) !== null;

  /** Puts `value` below `node`, along what is left of `steps` from the index `from`. */
  function add(node: FormNode, steps: readonly string[], from: number, value: unknown, depth: number): void {
    const step = steps[from];
    if (step !== undefined) {
      if (depth > MAX_DEPTH) throw new TooDeep();
      if (node.isParsedList && isFile(value)) node.numberValues();
      const child = node.child(step);
      add(child, steps, from + 1, value, depth + 1);
      node.filled ||= child.filled;
      return;
    }
    if (!isGroup(value)) return void node.addValue(value);
    // Some parsers turn `items[999999999]` into a list that is nearly all holes.
    const items = Object.values(value);
    if (Array.isArray(value) && items.length === value.length) {
      node.isParsedList = true;
      node.mayHaveClosedUp = closesGaps;
      if (!items.some(isGroup)) {
        for (const item of items) node.addValue(item);
        return;
      }
    }
    for (const [name, item] of Object.entries(value)) add(node, [name], 0, item, depth);
  }

  for (const [name, value] of entriesOf(body)) add(root, stepsOf(String(name)), 0, value, 0);
  for (const [name, file] of adoptUploads(files)) add(root, stepsOf(name), 0, file, 0);
  return root;
}

/** What was posted for a list, each row with its index, in order. Rows with no index follow the others. */
export function postedRows(node: FormNode): [index: number, row: FormNode][] {
  const rows = Array.from(node.children, ([name, row]): [number, FormNode] => [Number(name), row]);
  rows.sort(([a], [b]) => a - b);
  for (const value of node.values) rows.push([(rows.at(-1)?.[0] ?? -1) + 1, new FormNode().addValue(value)]);
  return rows;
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

export function isBlank(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return value === null || value === undefined || isEmptyFile(value);
}

function isGroup(value: unknown): value is object {
  return Array.isArray(value) || (isPlainObject(value) && !isFile(value));
}
