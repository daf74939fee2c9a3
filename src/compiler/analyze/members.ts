import { staticKey } from '../javascript.ts';
import type { Reference } from './scopes.ts';

/** How a template uses one object, such as `$`. */
export interface MemberUse {
  /** The members that it reads by name. */
  readonly names: ReadonlySet<string>;
  /** Whether it also uses the object whole, or with a computed key. */
  readonly whole: boolean;
}

export function memberUse(references: readonly Reference[], freeName: string): MemberUse {
  const uses = references.filter(({ node, scope }) => node.name === freeName && !scope).map(membersRead);
  const names = uses.flat().filter((name) => name !== undefined);
  return { names: new Set(names), whole: uses.flat().includes(undefined) };
}

/** Undefined stands for a member that can't be named. */
function membersRead({ node, parent }: Reference): (string | undefined)[] {
  if (parent?.type === 'MemberExpression' && parent.object === node) {
    const name = staticKey(parent.property, parent.computed);
    return [name === 'hasOwnProperty' ? undefined : name];
  }
  if (parent?.type === 'VariableDeclarator' && parent.init === node && parent.id.type === 'ObjectPattern') {
    return parent.id.properties.map((part) =>
      part.type === 'Property' ? staticKey(part.key, part.computed) : undefined,
    );
  }
  return [undefined];
}
