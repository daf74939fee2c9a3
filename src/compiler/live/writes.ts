import { ANY, type Exit, type FlowNode } from '../../flow/graph.ts';
import { type CallContext, type Location, type Reach, Reaches } from '../../flow/reach.ts';
import type { Call } from '../tree.ts';
import { CONSTANT, LIVE, type Liveness, type LivenessNode, MAYBE_LIVE } from './liveness.ts';
import type { ResolvedModule } from './resolved-module.ts';
import { writeGraphOf } from './write-graph.ts';

// Finds the paths of `$` that a module may write, which are the ones that become live. It walks the module's write
// graph (`write-graph.ts`) from `$`, member by member, along every edge that a value can take: into variables, into the
// modules that it is passed to, and back through slot parameters and events. So if a list passes each `todo` to a row
// that sets `$.todo.done`, then `todos[].done` is written in the list too.

/** Past this many distinct paths, all the rest count as live. */
const MOST_NODES = 2000;

/** A module together with the calls that led to it, so that a value it hands back goes to the right caller. */
class CalledModule implements CallContext {
  readonly module: ResolvedModule;
  readonly #callers: { called: CalledModule; call: object }[] = [];
  readonly #parent: CalledModule | undefined;
  readonly #callees = new Map<object, CalledModule[]>();
  readonly #matters: (module: ResolvedModule) => boolean;

  constructor(module: ResolvedModule, matters: (module: ResolvedModule) => boolean, parent?: CalledModule) {
    this.module = module;
    this.#matters = matters;
    this.#parent = parent;
  }

  isOpen(): boolean {
    return true;
  }

  shapeAt(): undefined {
    return undefined;
  }

  beyond(exit: Exit): Location[] {
    if ('call' in exit) {
      return this.#calleesOf(exit.call as Call).map((context) => ({
        context,
        flowNode: writeGraphOf(context.module.facts).root.child(exit.argument),
      }));
    }
    return this.#callers.flatMap(({ called, call }) => {
      const back = writeGraphOf(called.module.facts).calls.get(call);
      const flowNode =
        'slot' in exit ? back?.parameters.get(exit.slot)?.child(exit.parameter) : back?.event.child('detail');
      return flowNode ? { context: called, flowNode } : [];
    });
  }

  #calleesOf(call: Call): CalledModule[] {
    let callees = this.#callees.get(call);
    if (!callees) {
      const hearsBack = call.fills.some(({ parameters }) => parameters.length > 0);
      callees = this.module
        .callees(call)
        .filter((module) => hearsBack || this.#matters(module))
        .map((module) => this.#above(module) ?? new CalledModule(module, this.#matters, this));
      for (const called of callees) called.#callers.push({ called: this, call });
      this.#callees.set(call, callees);
    }
    return callees;
  }

  /** Finds a module among this one and its callers. A recursive call joins that one, so that the walk ends. */
  #above(module: ResolvedModule): CalledModule | undefined {
    if (this.module === module) return this;
    return this.#parent ? this.#parent.#above(module) : undefined;
  }
}

/** The parts of a module's `$` that it, or any module that it passes them to, may write. */
export function writtenParts(module: ResolvedModule, matters: (module: ResolvedModule) => boolean): Liveness {
  const own = new CalledModule(module, matters);
  const start = new Reaches().from([{ context: own, flowNode: writeGraphOf(module.facts).root, shape: undefined }]);
  const nodes = new Map<Reach, LivenessNode & { members: Map<string, Liveness> }>([[start, { members: new Map() }]]);

  for (const [reach, { members }] of nodes) {
    for (const key of [...reach.names, ANY].filter((name) => !isOnlyIntrinsic(reach, name))) {
      const next = reach.member(key, false);
      const isWritten = reach.holders.some(({ flowNode }) => flowNode.children.get(key)?.isWritten);
      if (isWritten || nodes.size > MOST_NODES) members.set(key, LIVE);
      else if (next.holders.length > 0) {
        if (!nodes.has(next)) nodes.set(next, { members: new Map() });
        members.set(key, [nodes.get(next) as LivenessNode]);
      }
    }
    // Unseen code may change anything in what it is handed. That counts only in the module which hands it over.
    if (reach.holders.some(({ context, flowNode }) => context === own && isHandedOver(flowNode))) {
      members.set(ANY, [...(members.get(ANY) ?? []), ...MAYBE_LIVE]);
    }
  }
  return pruned([...nodes.values()]);
}

/** Whether unseen code gets a value, by itself or within another: `sortable({ list: $.items })`. */
function isHandedOver(flowNode: FlowNode): boolean {
  const containers = new Set(flowNode.parent ? [flowNode.parent] : []);
  for (const { parent, into } of containers) {
    if (parent) containers.add(parent);
    for (const edge of into) containers.add(edge.flowNode);
  }
  return [flowNode, ...containers].some(({ escapes }) => escapes);
}

function isOnlyIntrinsic({ holders }: Reach, key: string): boolean {
  const flowNodes = holders.flatMap(({ flowNode }) => flowNode.children.get(key) ?? []);
  return (
    key !== ANY && flowNodes.every((it) => it.isIntrinsic && !it.isWritten && it.children.size + it.into.length === 0)
  );
}

/** Drops the nodes that lead to no change. The first one is the root. */
function pruned(nodes: readonly (LivenessNode & { members: Map<string, Liveness> })[]): Liveness {
  const leading = new Set<LivenessNode>([...LIVE, ...MAYBE_LIVE]);
  for (let count = 0; count !== leading.size; ) {
    count = leading.size;
    for (const node of nodes)
      if ([...node.members.values()].flat().some((next) => leading.has(next))) leading.add(node);
  }
  for (const { members } of nodes) {
    for (const [key, next] of members) {
      const kept = next.filter((node) => leading.has(node));
      if (kept.length > 0) members.set(key, kept);
      else members.delete(key);
    }
  }
  return nodes[0] && leading.has(nodes[0]) ? [nodes[0]] : CONSTANT;
}
