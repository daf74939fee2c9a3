import type { AssignmentProperty, MemberExpression } from 'acorn';
import { staticKey } from '../javascript.ts';
import type { Reference } from './scopes.ts';

/** How a template uses one object, such as `$`. */
export interface MemberUse {
  /** The members that it reads by name. */
  readonly names: ReadonlySet<string>;
  /** Whether it also uses the object whole, or with a computed key. */
  readonly whole: boolean;
}

/** `$.name`, or the `name` of `const { name } = $`. */
type MemberPart = MemberExpression | AssignmentProperty;

export function memberUse(references: readonly Reference[], freeName: string): MemberUse {
  const uses = references.filter(({ node, scope }) => node.name === freeName && !scope).flatMap(partsOf);
  const names = uses.map((part) => part && keyOf(part));
  return { names: new Set(names.filter((name) => name !== undefined)), whole: names.includes(undefined) };
}

/** The nodes in which one reference to an object names the member `name`. */
export function partsNaming(reference: Reference, name: string): MemberPart[] {
  return partsOf(reference).flatMap((part) => (part && keyOf(part) === name ? part : []));
}

/** Undefined stands for a use of the whole object. */
function partsOf({ node, parent }: Reference): (MemberPart | undefined)[] {
  if (parent?.type === 'MemberExpression' && parent.object === node) {
    return [keyOf(parent) === 'hasOwnProperty' ? undefined : parent];
  }
  if (parent?.type === 'VariableDeclarator' && parent.init === node && parent.id.type === 'ObjectPattern') {
    return parent.id.properties.map((part) => (part.type === 'Property' ? part : undefined));
  }
  return [undefined];
}

function keyOf(part: MemberPart): string | undefined {
  return staticKey(part.type === 'Property' ? part.key : part.property, part.computed);
}
