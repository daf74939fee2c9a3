import { ANY, exitNode, FlowNode, Need } from '../../../flow/graph.ts';
import { BIND, presenceKey } from '../../../html/names.ts';
import { constantOf } from '../../constant.ts';
import { type Call, type Code, type Fill, isAwait, SLOT_PARAMETERS } from '../../tree.ts';
import { outerNames } from '../code.ts';
import { AT_TOP, type CallerInput, type Outlet, type PlanContext } from '../context.ts';
import { liveMarkup, notLive } from '../errors.ts';
import { CONSTANT, isConstant, isLive, keysOf, LIVE, type Liveness, memberOf, withMembers } from '../liveness.ts';
import { addOutlet, joined, type Planner } from '../planner.ts';
import { type ResolvedModule, reachedFrom } from '../resolved-module.ts';
import { SERVER, type Variable } from '../scope.ts';
import { refuseLoadingInRegion } from '../server-fences.ts';
import type { Argument } from '../site.ts';
import type { SiteBuilder } from '../site-builder.ts';
import { argumentCode, byName, isOwnAttributes } from './attributes.ts';
import { boundArguments, forwardedBindings, noteBinding } from './bound-arguments.ts';
import { bindingTarget, handlersOf, refOf } from './directives.ts';
import { vanishingSlots } from './fallback.ts';
import { slotNames } from './slot.ts';

// Plans a module tag. It finds which arguments are live, plans the module for that kind of call, and then plans the
// tag's slot content for the places where the module shows it. In `m.ui.stepper(max=$.limit label="Size")`, with a live
// `$.limit`, the browser links `max` to the caller, and `label` stays the server's. The tag becomes a site only if
// something passes between the two instances, or if it has a handler or a `ref`.

interface Passed {
  readonly name: string;
  readonly codes: readonly Code[];
  readonly liveness: Liveness;
}

export function call(node: Call, context: PlanContext, planner: Planner): void {
  if ('is' in node.target && planner.changes(node.target.is, context)) {
    throw notLive('This `is=`', 'Put each module under a branch of an `if` or a `case`.', node.target.is.at);
  }
  const awaited = isAwait(node) ? node.attributes.find(({ value }) => planner.changes(value, context)) : undefined;
  if (awaited) throw notLive('The `value` of `m.await`', 'Wait for a value that only the server sets.', awaited.at);
  const modules = planner.module.callees(node);
  if (context.inRegion) refuseLoadingInRegion(node, modules);
  const isRecursive = repeatsWithoutEnd(node, context, planner);
  const written = modules.flatMap((module) => planner.callees.written(module));
  const passed = argumentsOf(node, { written, isRecursive }, context, planner);
  const liveFills = new Set(node.fills.filter(({ when }) => when && planner.classify(when, context).testChanges()));
  for (const { slot, when } of liveFills)
    passed.push({ name: presenceKey(slot), codes: [when as Code], liveness: LIVE });

  const bound = boundArguments(node, context, planner);
  const { inRegion, isRepeated, ancestors } = context;
  const liveness = withMembers(passed.map((argument) => [argument.name, argument.liveness]));
  const input = {
    inRegion,
    isRepeated: isRepeated || isRecursive,
    ancestors,
    liveness,
    bound: bound.filter((name) => modules.some(({ facts }) => facts.routeOf(name) === 'placed')),
    isRecursive,
    liveParameters: new Map(),
    vanishing: [],
  };
  const { outlets, writtenBack } = enterAll(node, modules, input, context, planner);
  for (const name of bound) {
    const isTwoWay = writtenBack.has(name) || !isConstant(memberOf(written, name));
    if (modules.length > 0) noteBinding(node, name, isTwoWay, planner);
  }

  const builder = planner.builder(context);
  const linked = passed.filter((argument) => isLive(argument.liveness));
  const parameters = new Map<string, FlowNode>();
  if (isAwait(node)) outlets.set(ANY, { inRegion, isRepeated, ancestors, parameters: CONSTANT });
  for (const fill of node.fills) planFill(fill, outlets, { parameters, isRecursive }, context, planner);
  const vanishing = vanishingSlots(node, planner);
  if (vanishing.length > 0) enterAll(node, modules, { ...input, vanishing }, context, planner);
  const work = {
    kind: 'call',
    arguments: linked.map((argument) => pass(argument, node, written, builder)),
    connects: isRecursive || linked.length > 0 || parameters.size > 0,
    recursion: isRecursive && modules[0] ? slotNames(modules[0]) : undefined,
    liveFills,
    handlers: handlersOf(node, builder),
    ref: refOf(node),
    exposes: modules.length > 0 && modules.every(exposes),
    contents: parameters,
    argumentGuards: builder.argumentGuards,
  } as const;
  if (work.connects || work.handlers.length > 0 || work.ref !== undefined) planner.add(node, work, builder, node.at);
}

function exposes({ facts }: ResolvedModule): boolean {
  return facts.scripts.some((script) => outerNames(script, script.root).some(({ name }) => name === '$expose'));
}

/** Whether only live data ends the recursion, so that the server could not render its prototypes to the bottom. */
function repeatsWithoutEnd(node: Call, { region, inList, isGuarded }: PlanContext, { module }: Planner): boolean {
  if (!region || (isGuarded && !inList) || !('name' in node.target)) return false;
  return reachedFrom(module.callees(node), ({ target }) => 'name' in target).has(module);
}

interface Callee {
  readonly written: Liveness;
  readonly isRecursive: boolean;
}

function argumentsOf(node: Call, { written, isRecursive }: Callee, context: PlanContext, planner: Planner): Passed[] {
  const codesOf = new Map([...byName(node.attributes)].map(([name, all]) => [name, all.map(({ value }) => value)]));
  const isRoot = planner.module.facts.template.analysis.roots.has(node);
  const forwards = node.spreads.some((spread) => isOwnAttributes(spread, context));
  const spread = node.spreads.find(
    (code) => !isOwnAttributes(code, context) && (isRecursive || planner.changes(code, context)),
  );
  if (spread)
    throw notLive('This spread of arguments', 'Pass them by name, or pass the object as one argument.', spread.at);

  // Live leftovers go on to this module. Classes add up, and the rest replace what the tag writes.
  for (const name of [
    ...(forwards ? planner.leftovers('placed') : []),
    ...(isRoot ? planner.leftovers('falls') : []),
  ]) {
    const own = codesOf.get(name) ?? [];
    const leftover = argumentCode(name, node.at);
    const code =
      own[0] && name !== 'class'
        ? `${leftover.code} === undefined ? (${own[0].code}) : ${leftover.code}`
        : leftover.code;
    codesOf.set(name, [...(name === 'class' ? own : []), { code, at: node.at }]);
  }
  const isLiveClass = codesOf.get('class')?.some((code) => planner.changes(code, context));
  const hasOwnClass = (): boolean => !planner.leftovers('placed', 'falls').includes('class');
  if (isLiveClass && hasOwnClass()) {
    const others = node.spreads.map((code) =>
      isOwnAttributes(code, context) ? 'attributes.class' : classOf(code.code),
    );
    codesOf
      .get('class')
      ?.push(...[...others, ...(isRoot ? [classOf('v$leftovers')] : [])].map((code) => ({ code, at: node.at })));
  }

  return [...codesOf].map(([name, codes]) => {
    const own = codes.flatMap((code) => planner.classify(code, context).liveness());
    const literal = codes.every((code) => typeof Object(constantOf(code) ?? { value: {} }).value !== 'object');
    const taken = planner.module.callees(node).map(({ facts }) => facts.routeOf(name) === 'taken');
    // A constant argument is passed live where copies of one prototype must not share it: each row needs its own of an
    // object that the module writes, and each depth of a recursion its own values.
    const needsOwn = isRecursive
      ? taken.includes(true) || !literal
      : context.isRepeated && !literal && isConstant(own) && !isConstant(memberOf(written, name));
    // Joined classes and leftovers are printed whole, so a change within one counts as a new value.
    const isWhole = codes.length > 1 || taken.includes(false);
    return { name, codes, liveness: needsOwn || (isWhole && !isConstant(own)) ? LIVE : own };
  });
}

function classOf(layer: string): string {
  return `v$printedLayer(${layer}, ["class"], []).class`;
}

/** Plans each module that the tag may call, and gives their slots, taken together. */
function enterAll(
  node: Call,
  modules: readonly ResolvedModule[],
  input: CallerInput,
  context: PlanContext,
  planner: Planner,
): { outlets: Map<string, Outlet>; writtenBack: Set<string> } {
  const outlets = new Map<string, Outlet>();
  const writtenBack = new Set<string>();
  for (const module of modules) {
    const callee = planner.callees.enter(node, module, input);
    if (callee.isLive && context.inert) {
      throw liveMarkup(
        `\`m.${module.facts.name}\` has binding, and nothing within ${context.inert} can be live.`,
        'Move the tag out of it.',
        node.at,
      );
    }
    for (const [name, outlet] of callee.outlets) addOutlet(outlets, name, outlet);
    for (const name of callee.writtenBack) writtenBack.add(name);
  }
  if (modules.length < 2 || input.liveParameters.size > 0) return { outlets, writtenBack };
  const liveParameters = new Map([...outlets].map(([name, { parameters }]) => [name, new Set(liveKeys(parameters))]));
  const anyLive = [...liveParameters.values()].some(({ size }) => size > 0);
  return anyLive ? enterAll(node, modules, { ...input, liveParameters }, context, planner) : { outlets, writtenBack };
}

function liveKeys(liveness: Liveness): string[] {
  return keysOf(liveness).filter((key) => isLive(memberOf(liveness, key)));
}

function planFill(
  fill: Fill,
  outlets: ReadonlyMap<string, Outlet>,
  { parameters, isRecursive }: { parameters: Map<string, FlowNode>; isRecursive: boolean },
  context: PlanContext,
  planner: Planner,
): void {
  const outlet = outlets.get(fill.slot) ?? outlets.get(ANY) ?? { ...AT_TOP, parameters: CONSTANT };
  const liveness = isRecursive ? withMembers(fill.parameters.map(({ name }) => [name, LIVE])) : outlet.parameters;
  const flowNode = new FlowNode();
  if (fill.parameters.some(({ name }) => isLive(memberOf(liveness, name)))) parameters.set(fill.slot, flowNode);
  const member: Variable['member'] = (parameter) => ({
    substitute: { parameter },
    flowNode: flowNode.child(parameter),
  });

  const scope = context.scope.inner().declare(SLOT_PARAMETERS, { ...SERVER, liveness, member });
  const { inRegion, isRepeated } = joined(context, outlet);
  const region = outlet.inRegion && !context.inRegion ? {} : context.region;
  const inList = context.inList || (outlet.isRepeated && !context.isRepeated);
  planner.body(fill.body, { ...context, scope, inRegion, isRepeated, region, inList, ancestors: outlet.ancestors });
}

function pass({ name, codes }: Passed, node: Call, written: Liveness, builder: SiteBuilder): Argument {
  const { context, planner } = builder;
  const bound = node.directives.find((directive) => directive.name === BIND + name);
  if (bound) bindingTarget(bound, Need.nothing, planner.builder(context));
  const values = codes.map((code) => {
    // Several classes are joined into a text.
    if (codes.length > 1) return builder.classes(code, context.scope);
    const partitioned = builder.expression(code, context.scope);
    builder.argumentGuards.set(name, builder.truthinessOf(partitioned));
    partitioned.flows.copy(partitioned.value, exitNode({ call: builder.guard, argument: name }));
    return partitioned;
  });
  for (const attribute of node.attributes) if (attribute.name === name) planner.liveCode.add(attribute.value);
  if (!bound && forwardedBindings(node, context, planner).includes(name)) return { name, values, passing: 'forwarded' };
  return { name, values, passing: bound ? 'bound' : isLive(memberOf(written, name)) ? 'copied' : 'read' };
}
