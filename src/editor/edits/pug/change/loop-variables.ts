import { refuse } from '../../refuse.ts';
import { type NameDeclaration, Names, type NameUse } from '../syntax/names.ts';
import type { SyntaxNode } from '../syntax/node.ts';
import { replacement } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';

/** A loop's variables in the order written, and each use of any name in its body. */
interface Loop {
  readonly names: Names;
  readonly variables: readonly NameDeclaration[];
  readonly uses: readonly NameUse[];
}

/**
 * `after` is `before` with another head for one loop. Where a variable has got a new name there, this gives its uses that
 * name too. Variables that only change places are left alone, since that is how a wrong order is mended.
 */
export function withUsesRenamed(before: EditableTemplate, node: SyntaxNode, after: EditableTemplate): EditableTemplate {
  const [old, edited] = [loopIn(before, node), loopIn(after, node)];
  if (!old || !edited) return after;
  const declares = ({ variables }: Loop, name: string): boolean => variables.some((one) => one.name === name);
  const renamings = old.variables.flatMap((variable, index) => {
    const to = edited.variables[index]?.name;
    const uses = usesOf(old, index);
    return to && uses.length > 0 && !declares(old, to) && !declares(edited, variable.name) ? { index, to, uses } : [];
  });
  if (renamings.length === 0) return after;

  // The body is the same text in both, so its uses are in the same order.
  const splices = renamings.flatMap(({ to, uses }) =>
    uses.map((position) => {
      const { node: id, parent, name, segment } = edited.uses[position] as NameUse;
      const isShorthand = parent?.type === 'Property' && parent.shorthand;
      return replacement(edited.names.rangeOf(id, segment), isShorthand ? `${name}: ${to}` : to);
    }),
  );
  const result = after.like(after.source.with(splices));
  const renamed = loopIn(result, node);
  for (const { index, to, uses } of renamings) {
    if (!renamed || `${usesOf(renamed, index)}` !== `${uses}`) {
      refuse(`\`${to}\` already means something else within this loop.`, 'Choose another name.');
    }
  }
  return result;
}

function loopIn(template: EditableTemplate, { id }: SyntaxNode): Loop | undefined {
  const node = template.node(id);
  const names = Names.of(template);
  if (!names) return undefined;
  // A function in the list's code has parameters too, and they come first.
  const own = names.declarations.filter((one) => one.node === node);
  return {
    names,
    variables: own.filter(({ scope }) => scope === own.at(-1)?.scope),
    uses: names.uses.filter(({ segment }) => node.headEnd <= segment.start && segment.start < node.end),
  };
}

/** The positions, among the uses in a loop's body, of those that mean its variable at this index. */
function usesOf({ variables, uses }: Loop, index: number): number[] {
  return uses.flatMap(({ declaration }, position) => (declaration && declaration === variables[index] ? position : []));
}
