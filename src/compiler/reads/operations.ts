import { isIndex } from '../../flow/graph.ts';
import type { Clue } from './clues.ts';
import { type Activation, Builtin, type Cell, Closure, INDEX, Shape, UNKNOWN, type Value } from './flow.ts';
import { ANY_ITEM, Path } from './paths.ts';

/** These values are printed, compared or computed with. */
export function use(cell: Cell): void {
  cell.each((value) => {
    if (value instanceof Path) value.isUsed = true;
    if (!(value instanceof Shape) || value.isUsed) return;
    value.isUsed = true;
    use(value.all);
    // It may be a `toString` or a `toJSON`.
    value.all.each((member) => member instanceof Closure && release(cell.flow.cell(value)));
  });
}

export function note(cell: Cell, clue: Clue): void {
  if (cell.flow.wantsClues) cell.each((value) => value instanceof Path && value.clues.push(clue));
}

export function noteCompared(subject: Cell, other: Cell): void {
  if (!subject.flow.wantsClues) return;
  other.each((value) => typeof value === 'string' && note(subject, { kind: 'choice', value }));
}

/** These values go to code that can't be seen, which may read, change or call anything in them. */
export function release(cell: Cell): void {
  cell.each((value) => {
    if (value instanceof Path) value.isWhole = true;
    if (!(value instanceof Shape || value instanceof Closure) || value.isReleased) return;
    value.isReleased = true;
    if (value instanceof Shape) {
      value.anywhere.add(UNKNOWN);
      release(value.all);
    } else {
      const { args, self, result } = value.enter(undefined);
      args.anywhere.add(UNKNOWN);
      self.add(UNKNOWN);
      release(result);
    }
  });
}

/** The result of giving these values to code that can't be seen. */
export function opaque(cell: Cell): Cell {
  release(cell);
  return cell.flow.cell(UNKNOWN);
}

/** `owner[key]`. A key of `INDEX` gives every item. */
export function member(owner: Cell, key: Cell | string | typeof INDEX): Cell {
  const { flow } = owner;
  const made = new Set<Path>();

  function ofPath(path: Path, name: Value, result: Cell): void {
    // A path that comes back to the code that made it would grow without end.
    if (path.isWithin((outer) => made.has(outer))) path.isEndless = true;
    if (path.isEndless || (name !== INDEX && typeof name !== 'string')) path.isWhole = true;
    if (path.isWithin((outer) => (flow.wantsClues ? outer.isEndless : outer.isWhole))) {
      result.add(UNKNOWN);
      return;
    }
    const child = path.child(typeof name !== 'string' || isIndex(name) ? ANY_ITEM : name);
    made.add(child);
    result.add(child);
  }

  function ofValue(value: Value, name: Value, result: Cell): void {
    if (value instanceof Path) ofPath(value, name, result);
    else if (value instanceof Shape) ofShape(value, name, result);
    else if (value instanceof Builtin && typeof name === 'string') result.add(value.members.get(name) ?? UNKNOWN);
    else result.include(opaque(flow.cell(value)));
  }

  if (typeof key !== 'object') return owner.derive((value, result) => ofValue(value, key, result));
  use(key);
  return owner.derive((value, result) => key.each((name) => ofValue(value, name, result)));
}

function ofShape(shape: Shape, name: Value, result: Cell): void {
  if (typeof name !== 'string') {
    result.include(shape.all);
    if (name !== INDEX) result.add(UNKNOWN);
    return;
  }
  result.include(shape.field(name));
  result.include(shape.anywhere);
  if (shape.kind === 'list' && name === 'length') result.add(INDEX);
  else if (name in (shape.kind === 'list' ? Array.prototype : Object.prototype)) result.add(UNKNOWN);
}

export function itemsOf(owner: Cell): Cell {
  return member(owner, INDEX);
}

export function listOf(items: Cell): Cell {
  const list = items.flow.list();
  list.anywhere.include(items);
  return items.flow.cell(list);
}

/** `owner[key] = stored`. */
export function store(owner: Cell, key: Cell, stored: Cell): void {
  const { flow } = owner;
  use(key);
  owner.each((shape) => {
    if (!(shape instanceof Shape)) {
      release(stored);
      return;
    }
    // Under a key such as `Symbol.iterator`, a function is called where no call is written.
    const mayRunUnseen = (value: Value): unknown => value instanceof Closure && release(flow.cell(shape));
    key.each((name) => {
      (typeof name === 'string' ? shape.field(name) : shape.anywhere).include(stored);
      if (name === '__proto__') release(flow.cell(shape));
      else if (typeof name !== 'string' && name !== INDEX) stored.each(mayRunUnseen);
    });
  });
}

/** `{ ...source }`, into `target`. */
export function spread(source: Cell, target: Shape): void {
  source.each((value) => {
    if (value instanceof Shape) target.include(value);
    else if (value !== INDEX) target.anywhere.include(opaque(source.flow.cell(value)));
  });
}

export function call(callee: Cell, args: Shape, self: Cell, caller: Activation): Cell {
  const { flow } = callee;
  note(callee, { kind: 'called' });
  return callee.derive((value, result) => {
    if (value instanceof Closure) {
      const activation = value.enter(caller);
      activation.args.include(args);
      activation.self.include(self);
      result.include(activation.result);
    } else if (value instanceof Builtin && value.call) {
      result.include(value.call(args, flow));
    } else {
      if (value instanceof Path) value.isUsed = true;
      result.include(opaque(flow.union(args.all, self)));
    }
  });
}
