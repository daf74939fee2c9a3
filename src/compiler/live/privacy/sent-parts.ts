import { ANY, type FlowNode, Need } from '../../../flow/graph.ts';
import { type Reach, Reaches } from '../../../flow/reach.ts';
import type { Shape } from '../../../flow/shape.ts';
import { dataKeys, openContext } from '../report.ts';
import type { Variant } from '../variants.ts';

/** A value that a module may send, or a member of one at any depth. */
export interface SentPart {
  /** `$`, or the code of a server expression. */
  readonly source: string;
  readonly keys: readonly string[];
  readonly reach: Reach;
  /** Set where it is declared an object or a list. */
  readonly shape: Shape | undefined;
  readonly isText: boolean;
}

/** Several warnings ask, and the walk is long for a module that calls many others. */
const known = new WeakMap<Variant, readonly SentPart[]>();

/** The parts that a module may send, with every guard open. Those of recursive data are given until they repeat. */
export function sentParts(variant: Variant): readonly SentPart[] {
  const parts = known.get(variant) ?? findParts(variant);
  known.set(variant, parts);
  return parts;
}

function findParts(variant: Variant): SentPart[] {
  const { plan, module } = variant;
  if (!plan) return [];
  const context = openContext(variant);
  const reaches = new Reaches();
  const start = (source: string, flowNode: FlowNode, shape: Shape | undefined): SentPart => {
    return { source, keys: [], reach: reaches.of({ context, flowNode, shape }), shape, isText: false };
  };
  const parts = [
    start('$', plan.root, module.facts.shape),
    ...plan.sites
      .flatMap(({ serverExpressions }) => serverExpressions)
      .flatMap(({ code, sent }) => (sent && !sent.isPrinted ? start(code, sent.flowNode, sent.shape) : [])),
  ];

  const seen = new Set<Reach>();
  for (const { source, keys, reach, shape } of parts) {
    if (seen.has(reach)) continue;
    seen.add(reach);
    const declared = shape?.names({});
    for (const key of new Set([...(declared ?? []), ...dataKeys(reach)])) {
      const member = reach.member(key, !!shape && (key === ANY || !declared || declared.includes(key)));
      if (member.need === Need.nothing) continue;
      const isText = !!shape?.isText?.(key);
      parts.push({ source, keys: [...keys, key], reach: member, shape: shape?.member(key), isText });
    }
  }
  return parts;
}
