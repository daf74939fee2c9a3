import { editDistance } from '../../diagnostics/suggest.ts';

/** Among shorter names, one edit leads to too many others. */
const SHORTEST = 3;

/** The candidates that differ from `name` in case only, and then those that are one edit away. */
export function slipsFrom(name: string, candidates: Iterable<string>): string[] {
  const lower = name.toLowerCase();
  const others = [...candidates].filter(
    (other) =>
      other !== name && Math.abs(other.length - name.length) <= 1 && Math.max(other.length, name.length) >= SHORTEST,
  );
  return [
    ...others.filter((other) => other.toLowerCase() === lower),
    ...others.filter((other) => editDistance(lower, other.toLowerCase()) === 1),
  ];
}

/** As `user` and `users`, which a program often has both of. */
export function isPluralPair(a: string, b: string): boolean {
  return a === `${b}s` || b === `${a}s`;
}
