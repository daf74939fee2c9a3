import type { Declaration, Models } from './declaration.ts';
import { branchesOf, fieldRule, itemRule, type Rule } from './runtime/rule.ts';

/** The fields that a declaration names, at any depth. */
export interface DeclaredShape {
  /** Undefined where it names none, as for `any` or a bare `object`. */
  names(value: object): readonly string[] | undefined;
  member(key: string): DeclaredShape | undefined;
}

export function declaredShape({ rule }: Declaration, models: Models): DeclaredShape | undefined {
  const ids = new Map<Rule, number>();
  const known = new Map<string, DeclaredShape>();

  /** Equal rules give the same object, so that a walk through a recursive model can tell where it has been. */
  function shapeOf(rules: readonly Rule[]): DeclaredShape | undefined {
    const parts = new Set(rules);
    for (const part of parts) {
      const model = part.model === undefined ? undefined : models.get(part.model)?.rule;
      for (const other of [model, ...(part.allOf ?? []), ...branchesOf(part)]) if (other) parts.add(other);
    }
    const all = [...parts];
    const fielded = all.filter((part) => part.properties || part.patternProperties || part.additionalProperties);
    if (fielded.length === 0 && !all.some((part) => part.items || part.prefixItems)) return undefined;

    const key = all.map((part) => ids.get(part) ?? ids.set(part, ids.size).size - 1).join();
    const shape = known.get(key) ?? {
      names(value: object) {
        const named = fielded.flatMap((part) => Object.keys(part.properties ?? {}));
        const matched = Object.keys(value).filter((name) => fielded.some((part) => fieldRule(part, name)));
        return fielded.length > 0 ? [...new Set([...named, ...matched])] : undefined;
      },
      member: (name: string) =>
        shapeOf(all.flatMap((part) => fieldRule(part, name) ?? itemRule(part, Number(name)) ?? [])),
    };
    known.set(key, shape);
    return shape;
  }
  return shapeOf([rule]);
}
