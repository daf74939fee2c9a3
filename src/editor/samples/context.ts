/** Where a value stands: its own name, the name of what holds it, and its place in the nearest list. */
export interface ValueContext {
  readonly name: string;
  readonly owner: string;
  readonly row: number;
}

/** The context of one item of a list. */
export function itemContext(list: ValueContext, row: number): ValueContext {
  return { name: list.name.replace(/ies$/, 'y').replace(/s$/, ''), owner: list.owner, row };
}

export function memberContext({ name: owner, row }: ValueContext, name: string): ValueContext {
  return { name, owner, row };
}
