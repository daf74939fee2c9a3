import { ANY, isIndex, Need } from '../../../flow/graph.ts';
import { privateField } from '../../../flow/private-field.ts';
import { type Demand, type Holder, type Reach, Reaches } from '../../../flow/reach.ts';
import type { Shape } from '../../../flow/shape.ts';
import { dataKeys } from '../report.ts';
import type { ResolvedModule } from '../resolved-module.ts';
import type { Variant } from '../variants.ts';
import { WholeContext } from './contexts.ts';
import { resultsOf } from './server-flows.ts';

/**
 * Throws if a module, or one that it hands the data to, would print or send a field that is private: by its own
 * Attributes, or by those of a module whose slot gives it the data.
 */
export function checkPrivateFields(module: ResolvedModule, variant: Variant | undefined): void {
  for (const [context, shape] of new WholeContext(module, variant).declarers()) checkDeclared(context, shape);
}

/** Walks a declaration and the reaches side by side, as a render walks the data. */
function checkDeclared(context: WholeContext, shape: Shape): void {
  const reaches = new Reaches();
  const root = reaches.from(context.roots.map((flowNode) => ({ context, flowNode, shape })));

  const seenAsData = new Map<Reach, Set<Shape>>();
  const seenAsResult = new Map<Reach, Set<Shape>>();
  const pending: [reach: Reach, own: Shape, path: string, isResult: boolean][] = [[root, shape, '$', false]];
  for (const [reach, own, path, isResult] of pending) {
    const seen = isResult ? seenAsResult : seenAsData;
    if (seen.get(reach)?.has(own)) continue;
    seen.set(reach, (seen.get(reach) ?? new Set()).add(own));

    // A function may give back the object, a copy of it, a list of it, or an item of a list.
    const results = reach.holders.flatMap((holder) =>
      resultsOf(holder.flowNode).map((flowNode) => ({ ...holder, flowNode })),
    );
    if (results.length > 0) {
      const item = own.member(ANY);
      const result = reaches.from(results);
      pending.push([result, own, path, true], [namedMemberOf(result, ANY, reaches), own, path, true]);
      if (item?.hasPrivate) pending.push([result, item, `${path}[]`, true]);
    }

    for (const key of new Set([...(own.declaredNames ?? []), ...dataKeys(reach)])) {
      const inner = own.member(key);
      if (!own.isPrivate?.(key) && !inner?.hasPrivate) continue;
      const member = isResult ? namedMemberOf(reach, key, reaches) : memberOf(reach, key, reaches);
      const place = path + (key === ANY || isIndex(key) ? '[]' : `.${key}`);
      if (own.isPrivate?.(key)) refuseUses(member, place, !own.isText?.(key), reaches);
      else if (inner) pending.push([member, inner, place, isResult]);
    }
  }
}

/** The reach of a member. The browser gets it only by its name, or where a use of the whole declares it. */
function memberOf(owner: Reach, key: string, reaches: Reaches): Reach {
  const declares = ({ shape }: Demand): boolean => shape?.names({ [key]: true })?.includes(key) ?? key === ANY;
  // The server's graph has no uses, so a node that has members and a use is the browser's.
  const isServers = ({ flowNode }: Holder): boolean => flowNode.uses.length === 0;
  const isNamed = owner.holders.some((holder) => !isServers(holder) && holder.flowNode.children.has(key));
  const isSent = key === ANY || isNamed || [...owner.wholes, ...owner.keyUses].some(declares);
  const holders = owner.holders
    .filter((holder) => isSent || isServers(holder))
    .flatMap(({ context, flowNode, shape }) =>
      flowNode.matching(key).map((child) => ({ context, flowNode: child, shape: shape?.member(key) })),
    );
  const wholes = owner.wholes.filter(declares).map(({ shape, at }) => ({ shape: shape?.member(key), at }));
  return reaches.from(holders, wholes);
}

/** A function's result may be anything, so it is taken to have a field only where code reads that by its name. */
function namedMemberOf(result: Reach, key: string, reaches: Reaches): Reach {
  const isItem = key === ANY || isIndex(key);
  return reaches.from(
    result.holders.flatMap(({ context, flowNode, shape }) =>
      flowNode
        .matching(key)
        .filter((child) => isItem || child.key === key)
        .map((child) => ({ context, flowNode: child, shape: shape?.member(key) })),
    ),
  );
}

/** A test gets only a field's truth, which is a result like any other. All that is within the field is private too. */
function refuseUses(field: Reach, path: string, hasMembers: boolean, reaches: Reaches): void {
  const parts = new Set([field]);
  for (const reach of parts) {
    if (reach.need > Need.falsy) throw privateField(path, reach.at);
    for (const key of hasMembers ? dataKeys(reach) : []) parts.add(memberOf(reach, key, reaches));
  }
}
