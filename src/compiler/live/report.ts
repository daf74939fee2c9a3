import { ANY, type Exit, FlowNode, Need } from '../../flow/graph.ts';
import { UNGUARDED } from '../../flow/guards.ts';
import { type CallContext, type Location, type Reach, Reaches } from '../../flow/reach.ts';
import type { Shape } from '../../flow/shape.ts';
import type { Call, Code } from '../tree.ts';
import { keyOf, outerNames, parsedExpression, unchained } from './code.ts';
import { livePaths } from './liveness.ts';
import type { LiveSite } from './site.ts';
import { type Variant, variantsFrom } from './variants.ts';

/** The paths of `$` that may change in the browser. */
export function liveReport({ liveness }: Variant): string[] {
  return livePaths(liveness).map(pathText);
}

/**
 * All that a module may send, whatever server data rules out: paths of `$`, and
 * in brackets the expressions that the server computes for the browser.
 */
export function sentReport(variant: Variant): string[] {
  const { plan } = variant;
  if (!plan) return [];
  const root = new Reaches().from([{ context: openContext(variant), flowNode: plan.root, shape: undefined }]);

  const computed = plan.sites.flatMap(({ serverExpressions }) => serverExpressions).filter(({ sent }) => sent?.need);
  const { shape } = variant.module.facts;
  return [
    ...neededPaths(root, [], []).map((path) => sentText(path, shape)),
    ...[...computed, ...plan.regionCode].flatMap((code) => constantText(code, shape)),
  ];
}

/** The call context of a module by itself, in which every guard is open. */
export function openContext(variant: Variant): CallContext {
  const contexts = new Map<Variant, CallContext>();
  for (const one of variantsFrom([variant])) contexts.set(one, contextOf(one, contexts, one === variant));
  return contexts.get(variant) as CallContext;
}

/** Of a private field only a result is sent, such as its truth or its length, so it stands in brackets too. */
function sentText(path: readonly string[], root: Shape | undefined): string {
  let shape = root;
  for (const [index, key] of path.entries()) {
    if (shape?.isPrivate?.(key)) return `(${index === path.length - 1 ? '!!' : ''}$.${pathText(path)})`;
    shape = shape?.member(key);
  }
  return pathText(path);
}

function constantText(code: Code, shape: Shape | undefined): string[] {
  const parsed = parsedExpression(code);
  const keys: string[] = [];
  let node = unchained(parsed.root);
  for (; node.type === 'MemberExpression'; node = unchained(node.object)) keys.unshift(keyOf(node));
  if (Object(node).name === '$' && keys.length > 0) return [sentText(keys, shape)];
  return outerNames(parsed, parsed.root).length > 0 && !code.code.includes('v$') ? [`(${code.code})`] : [];
}

function neededPaths(reach: Reach, path: readonly string[], trail: readonly Reach[]): string[][] {
  if (trail.includes(reach)) return [[...path]];
  const isClasses = reach.holders.some(({ flowNode }) => flowNode.holdsClasses);
  const inner = [...reach.names, ...(isClasses ? [] : [ANY])]
    .filter((key) => !isMethod(reach, key) && reach.member(key, false).need > Need.nothing)
    .flatMap((key) => neededPaths(reach.member(key, false), [...path, key], [...trail, reach]));
  const isListed = reach.need === Need.whole || isClasses || (path.length > 0 && inner.length === 0);
  return [...(isListed ? [[...path]] : []), ...inner];
}

function isMethod({ holders }: Reach, key: string): boolean {
  return key !== 'length' && holders.some(({ flowNode }) => flowNode.children.get(key)?.isIntrinsic);
}

/** The keys that code may read of a value. A list's methods and its length are none of its items. */
export function dataKeys(reach: Reach): string[] {
  return [ANY, ...reach.names].filter((key) => key !== 'length' && !isMethod(reach, key));
}

function contextOf(
  variant: Variant,
  contexts: ReadonlyMap<Variant, CallContext>,
  hasUnknownCallers: boolean,
): CallContext {
  const callsOf = ({ plan }: Variant): [Call, LiveSite][] =>
    [...(plan?.siteOf ?? [])].filter((entry): entry is [Call, LiveSite] => entry[1].kind === 'call');
  const beyond = (exit: Exit): Location[] => {
    if ('call' in exit) {
      const [call] = callsOf(variant).find(([, site]) => site.guards[0] === exit.call) ?? [];
      return [...((call && variant.callees.get(call)?.values()) ?? [])].flatMap((callee) =>
        callee.plan
          ? { context: contexts.get(callee) as CallContext, flowNode: callee.plan.root.child(exit.argument) }
          : [],
      );
    }
    if (!('slot' in exit)) return [];
    if (hasUnknownCallers) {
      // The slot content of an unknown caller may read anything that it is handed.
      const flowNode = new FlowNode();
      flowNode.uses.push({ need: Need.whole, guard: UNGUARDED, at: variant.module.facts.template.start });
      return [{ context: contexts.get(variant) as CallContext, flowNode }];
    }
    return [...contexts].flatMap(([caller, context]) =>
      callsOf(caller).flatMap(([call, site]) => {
        const flowNode = caller.callees.get(call)?.get(variant.module) === variant && site.contents?.get(exit.slot);
        return flowNode ? { context, flowNode: flowNode.child(exit.parameter) } : [];
      }),
    );
  };
  return { isOpen: () => true, beyond, shapeAt: () => undefined };
}

function pathText(path: readonly string[]): string {
  const [first = ANY, ...rest] = path;
  return first + rest.map((key) => (key === ANY ? '[]' : `.${key}`)).join('');
}
