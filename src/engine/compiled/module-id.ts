/** A module's name, and how many earlier roots hide it. */
export interface ModuleId {
  readonly name: string;
  readonly hiddenBy: number;
}

/** `shop.card`, or `shop.card~1` for the one that a theme hides. */
export function idText({ name, hiddenBy }: ModuleId): string {
  return hiddenBy === 0 ? name : `${name}~${hiddenBy}`;
}
