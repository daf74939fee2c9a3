import { isIndex } from '../../flow/graph.ts';
import { Builtin, Closure } from './callables.ts';
import type { Clue } from './clues.ts';
import { ANY_ITEM, Path } from './paths.ts';
import { AbstractObject, type AbstractValue, type Activation, type Cell, INDEX, UNKNOWN } from './solver.ts';

/** Notes that the values of a cell are printed, compared or computed with. */
export function use(cell: Cell): void {
  cell.each((value) => {
    if (value instanceof Path) value.isUsed = true;
    if (!(value instanceof AbstractObject) || value.isUsed) return;
    value.isUsed = true;
    use(value.all);
    // A function among its members may be a `toString` or a `toJSON`, which printing calls.
    value.all.each((member) => member instanceof Closure && markEscaped(cell.solver.cell(value)));
  });
}

export function note(cell: Cell, clue: Clue): void {
  if (cell.solver.wantsClues) cell.each((value) => value instanceof Path && value.clues.push(clue));
}

export function noteCompared(subject: Cell, other: Cell): void {
  if (!subject.solver.wantsClues) return;
  other.each((value) => typeof value === 'string' && note(subject, { kind: 'choice', value }));
}

/** Notes that the values of a cell go to code that can't be seen, which may read, change or call anything in them. */
export function markEscaped(cell: Cell): void {
  cell.each((value) => {
    if (value instanceof Path) value.isWhole = true;
    if (!(value instanceof AbstractObject || value instanceof Closure) || value.hasEscaped) return;
    value.hasEscaped = true;
    if (value instanceof AbstractObject) {
      value.anywhere.add(UNKNOWN);
      markEscaped(value.all);
    } else {
      const { args, self, result } = value.enter(undefined);
      args.anywhere.add(UNKNOWN);
      self.add(UNKNOWN);
      markEscaped(result);
    }
  });
}

/** The result of giving these values to code that can't be seen. */
export function opaque(cell: Cell): Cell {
  markEscaped(cell);
  return cell.solver.cell(UNKNOWN);
}

/** `owner[key]`. A key of `INDEX` gives every item. */
export function member(owner: Cell, key: Cell | string | typeof INDEX): Cell {
  const { solver } = owner;
  const made = new Set<Path>();

  function ofPath(path: Path, name: AbstractValue, result: Cell): void {
    // In a loop such as `node = node.next`, a path comes back to the code that made it, and would grow without end.
    if (path.isWithin((outer) => made.has(outer))) path.isEndless = true;
    if (path.isEndless || (name !== INDEX && typeof name !== 'string')) path.isWhole = true;
    if (path.isWithin((outer) => (solver.wantsClues ? outer.isEndless : outer.isWhole))) {
      result.add(UNKNOWN);
      return;
    }
    const child = path.child(typeof name !== 'string' || isIndex(name) ? ANY_ITEM : name);
    made.add(child);
    result.add(child);
  }

  function ofValue(value: AbstractValue, name: AbstractValue, result: Cell): void {
    if (value instanceof Path) ofPath(value, name, result);
    else if (value instanceof AbstractObject) ofObject(value, name, result);
    else if (value instanceof Builtin && typeof name === 'string') result.add(value.members.get(name) ?? UNKNOWN);
    else result.include(opaque(solver.cell(value)));
  }

  if (typeof key !== 'object') return owner.derive((value, result) => ofValue(value, key, result));
  use(key);
  return owner.derive((value, result) => key.each((name) => ofValue(value, name, result)));
}

function ofObject(object: AbstractObject, name: AbstractValue, result: Cell): void {
  if (typeof name !== 'string') {
    result.include(object.all);
    if (name !== INDEX) result.add(UNKNOWN);
    return;
  }
  result.include(object.field(name));
  result.include(object.anywhere);
  if (object.kind === 'list' && name === 'length') result.add(INDEX);
  else if (name in (object.kind === 'list' ? Array.prototype : Object.prototype)) result.add(UNKNOWN);
}

export function itemsOf(owner: Cell): Cell {
  return member(owner, INDEX);
}

export function listOf(items: Cell): Cell {
  const list = items.solver.list();
  list.anywhere.include(items);
  return items.solver.cell(list);
}

/** `owner[key] = stored`. */
export function store(owner: Cell, key: Cell, stored: Cell): void {
  const { solver } = owner;
  use(key);
  owner.each((object) => {
    if (!(object instanceof AbstractObject)) {
      markEscaped(stored);
      return;
    }
    // Under a key such as `Symbol.iterator`, a function is called where no call is written.
    const mayRunUnseen = (value: AbstractValue): unknown =>
      value instanceof Closure && markEscaped(solver.cell(object));
    key.each((name) => {
      (typeof name === 'string' ? object.field(name) : object.anywhere).include(stored);
      if (name === '__proto__') markEscaped(solver.cell(object));
      else if (typeof name !== 'string' && name !== INDEX) stored.each(mayRunUnseen);
    });
  });
}

/** `{ ...source }`, into `target`. */
export function spread(source: Cell, target: AbstractObject): void {
  source.each((value) => {
    if (value instanceof AbstractObject) target.include(value);
    else if (value !== INDEX) target.anywhere.include(opaque(source.solver.cell(value)));
  });
}

/** `{ ...source }`, as a new object. */
export function copyOf(source: Cell): AbstractObject {
  const copy = new AbstractObject(source.solver, 'object');
  spread(source, copy);
  return copy;
}

export function call(callee: Cell, args: AbstractObject, self: Cell, caller: Activation): Cell {
  const { solver } = callee;
  note(callee, { kind: 'called' });
  return callee.derive((value, result) => {
    if (value instanceof Closure) {
      const activation = value.enter(caller);
      activation.args.include(args);
      activation.self.include(self);
      result.include(activation.result);
    } else if (value instanceof Builtin && value.call) {
      result.include(value.call(args, solver));
    } else {
      if (value instanceof Path) value.isUsed = true;
      result.include(opaque(solver.union(args.all, self)));
    }
  });
}
