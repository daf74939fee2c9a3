import type { AnyNode, Identifier, Program } from 'acorn';
import { parseVirtualScript } from '../analyze/parse-virtual-script.ts';
import { resolveScopes } from '../analyze/scopes.ts';
import type { Template } from '../template.ts';
import type { Node } from '../tree.ts';
import { allNodes, ofKind } from '../walk.ts';
import { usesAfterAssignment } from './assigned.ts';

/** A template's virtual script, with what each of its calls needs to know of it. */
export interface ResolvedScript {
  readonly program: Program;
  /** The nodes that the virtual script's `v$<kind>` calls index. */
  readonly nodes: readonly Node[];
  /** The node whose scope declares a name. A free name has none. */
  readonly scopes: ReadonlyMap<Identifier, AnyNode | undefined>;
  readonly assigned: ReadonlySet<Identifier>;
  /** Where the `&attributes` of elements start, which the virtual script prints as it does any value. */
  readonly spreadOffsets: ReadonlySet<number>;
  isInHandler(name: Identifier): boolean;
}

/** Parsed again here, since keeping the syntax tree of each template would cost those who never ask. */
export function resolvedScriptOf({ body, analysis }: Template): ResolvedScript {
  const { script, program } = parseVirtualScript(body, analysis.unusedMixins);
  const scopes = new Map(resolveScopes(program, false).references.map(({ node, scope }) => [node, scope]));
  const spreads = new Set(ofKind(allNodes(body), 'element').flatMap((element) => element.spreads));
  const directives = allNodes(body).flatMap((node) => ('directives' in node ? node.directives : []));
  const handlers = new Set(directives.flatMap(({ name, value }) => (name.startsWith('on:') ? value : [])));
  const handlerSegments = script.segments.filter(({ source }) => handlers.has(source));
  return {
    program,
    nodes: script.nodes,
    scopes,
    assigned: usesAfterAssignment(program, (node) => !scopes.get(node)),
    spreadOffsets: new Set(script.segments.flatMap(({ offset, source }) => (spreads.has(source) ? offset : []))),
    isInHandler: ({ start }) =>
      handlerSegments.some(({ offset, source }) => offset <= start && start < offset + source.code.length),
  };
}
