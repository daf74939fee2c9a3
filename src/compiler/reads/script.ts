import type { AnyNode, Identifier, Program } from 'acorn';
import { parseOutline } from '../analyze/parse-outline.ts';
import { resolveScopes } from '../analyze/scopes.ts';
import type { Template } from '../template.ts';
import type { Node } from '../tree.ts';
import { allNodes, ofKind } from '../walk.ts';
import { usesAfterAssignment } from './assigned.ts';

/** A template's outline, with what each of its calls needs to know of it. */
export interface Script {
  readonly program: Program;
  /** The nodes that the outline's `v$<kind>` calls index. */
  readonly nodes: readonly Node[];
  /** The node whose scope declares a name. A free name has none. */
  readonly scopes: ReadonlyMap<Identifier, AnyNode | undefined>;
  readonly assigned: ReadonlySet<Identifier>;
  /** Where the `&attributes` of elements start, which the outline prints as it does any value. */
  readonly spreadOffsets: ReadonlySet<number>;
  isInHandler(name: Identifier): boolean;
}

/** Parsed again here, since keeping the syntax tree of each template would cost those who never ask. */
export function scriptOf({ body, analysis }: Template): Script {
  const { outline, program } = parseOutline(body, analysis.unusedMixins);
  const scopes = new Map(resolveScopes(program, false).references.map(({ node, scope }) => [node, scope]));
  const spreads = new Set(ofKind(allNodes(body), 'element').flatMap((element) => element.spreads));
  const directives = allNodes(body).flatMap((node) => ('directives' in node ? node.directives : []));
  const handlers = new Set(directives.flatMap(({ name, value }) => (name.startsWith('on:') ? value : [])));
  const handlerPieces = outline.pieces.filter(({ source }) => handlers.has(source));
  return {
    program,
    nodes: outline.nodes,
    scopes,
    assigned: usesAfterAssignment(program, (node) => !scopes.get(node)),
    spreadOffsets: new Set(outline.pieces.flatMap(({ offset, source }) => (spreads.has(source) ? offset : []))),
    isInHandler: ({ start }) =>
      handlerPieces.some(({ offset, source }) => offset <= start && start < offset + source.code.length),
  };
}
