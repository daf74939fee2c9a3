// Which tags may lead to a hole, and what the render must know of them beforehand (`render/loading/calls.ts`). A page that
// reaches no server fence and no `m.await` has none, and its plan and its code are as if this file did not exist.

import { idOf } from '../../compiler/analyze/frames.ts';
import { type Content, variablesToCopy } from '../../compiler/analyze/late-content.ts';
import { constantOf } from '../../compiler/constant.ts';
import type { Plan } from '../../compiler/live/site.ts';
import type { WaitingMode } from '../../compiler/server/mode.ts';
import type { Template } from '../../compiler/template.ts';
import { type Body, type Call, type Fill, isAwait, type Node, type Slot } from '../../compiler/tree.ts';
import { allNodes, blockNamesIn, ofKind, writesHead } from '../../compiler/walk.ts';
import { describe } from '../../diagnostics/error.ts';
import { reachable } from '../../flow/reachable.ts';
import { ALWAYS } from '../../html/frame-format.ts';
import { NO_FACTS, type OutputFacts, unionOf } from '../../render/loading/calls.ts';
import { choicesOf } from './choices.ts';
import { calleesOf, type Edge, type ModuleNode, reach } from './graph.ts';

/** A view or a module, with where its calls lead. */
export interface CallingTemplate {
  readonly template: Template;
  readonly edges: readonly Edge[];
  /** For a module: what its caller gives it that may wait, and then print nothing, where a fallback depends on that. */
  readonly undecided?: readonly Undecided[];
}

export type Undecided = Pick<Fill, 'slot' | 'optional'>;

export function waitsItself({ module }: ModuleNode): boolean {
  return !!module.server || module.code.template.analysis.awaits.length > 0;
}

/** The warning for an `m.await` whose content is part of the live module around it, if it has a fallback. */
export function cannotStream({ fills }: Call): string[] {
  const message =
    'This fallback is never shown: its `m.await` holds a handler or a live value of this module, so the page waits for it.';
  const fix =
    'Give that markup a module of its own, and call it within the `m.await` with arguments that are not live.';
  return fills.flatMap(({ slot, at }) => (slot === 'fallback' ? describe({ message, fix, at }) : []));
}

class ByCaller<Value> {
  readonly #values = new Map<readonly Edge[], Map<string, Value>>();

  get({ edges, undecided = [] }: CallingTemplate): Value | undefined {
    return this.#values.get(edges)?.get(JSON.stringify(undecided));
  }

  set({ edges, undecided = [] }: CallingTemplate, value: Value): void {
    this.#values.set(edges, (this.#values.get(edges) ?? new Map()).set(JSON.stringify(undecided), value));
  }
}

export class Waiting {
  readonly #seen = new Set<ModuleNode>();
  readonly #waiting = new Set<ModuleNode>();
  readonly #ownFacts = new Map<ModuleNode, OutputFacts>();
  readonly #late = new ByCaller<Set<Content>>();
  readonly #modes = new ByCaller<WaitingMode>();

  /** Whether a call of the module may leave a hole. */
  mayWait(node: ModuleNode): boolean {
    if (!this.#seen.has(node)) this.#explore(node);
    return this.#waiting.has(node);
  }

  /** What changes in a template's code. It is undefined where nothing in it may wait. */
  modeOf(caller: CallingTemplate): WaitingMode | undefined {
    const { template, undecided } = caller;
    const tags = this.#waitingTags(caller);
    if (tags.length === 0 && !undecided?.length) return undefined;
    const forwarding = tags.filter((tag) => ofKind(runWith(fillsOf(tag), template), 'slot').length > 0);
    const mode = this.#modes.get(caller) ?? {
      copied: variablesToCopy(template, this.#lateIn(caller)),
      forwarding: new Set(forwarding.map(({ at }) => at)),
      lateFallbacks: new Set(lateFallbacksIn(caller).map(({ at }) => at)),
    };
    this.#modes.set(caller, mode);
    return mode;
  }

  /** The fills of a call that its module gets as `undecided`. */
  undecidedIn({ fills }: Call, callee: ModuleNode, caller: CallingTemplate): Undecided[] {
    const { template, edges, undecided = [] } = caller;
    const mayWait = (node: Node): boolean => {
      if (node.kind === 'slot') return undecided.some(({ slot }) => mayBeNamed(node, slot));
      if (node.kind !== 'call') return false;
      const callees = calleesOf({ edges: edges.filter(({ call }) => call === node) });
      return isAwait(node) || callees.some((one) => this.mayWait(one));
    };
    return fills
      .filter(({ body }) => !body.some(({ kind }) => kind === 'element'))
      .filter((fill) => runWith(fill.body, template).some(mayWait) && decidesFallback(callee, fill))
      .map(({ slot, optional }) => ({ slot, optional }));
  }

  /** Of these modules, and of all that they call. */
  factsOfModules(nodes: readonly ModuleNode[]): OutputFacts {
    return unionOf(
      reach(nodes).map((node) => {
        const { binds, code } = node.module;
        const facts = this.#ownFacts.get(node) ?? { ...factsOf(allNodes(code.template.body)), hasInstances: binds };
        this.#ownFacts.set(node, facts);
        return facts;
      }),
    );
  }

  /** Of a tag's children. `plan` is set if the template that holds the tag is live. */
  factsOfContent(tag: Call, { template, edges }: CallingTemplate, plan: Plan | undefined): OutputFacts {
    const nodes = runWith(fillsOf(tag), template);
    const isSite = (node: Node): boolean => {
      const site = plan?.siteOf.get(plan.replacements.get(node) ?? node);
      return !!plan?.declarations.has(node) || (!!site && (site.kind !== 'outlet' || site.parameters.length > 0));
    };
    const within = new Set(nodes);
    return unionOf([
      { ...factsOf(nodes), blocks: blockNamesIn(nodes), hasSites: isSite(tag) || nodes.some(isSite) },
      this.factsOfModules(calleesOf({ edges: edges.filter(({ call }) => within.has(call)) })),
    ]);
  }

  #waitingTags({ template, edges }: CallingTemplate): Call[] {
    const calls = edges.filter((edge) => calleesOf({ edges: [edge] }).some((node) => this.mayWait(node)));
    return [...calls.map(({ call }) => call), ...template.analysis.awaits];
  }

  #explore(start: ModuleNode): void {
    const callers = new Map<ModuleNode, ModuleNode[]>();
    const unseen = (node: ModuleNode): ModuleNode[] => (this.#seen.has(node) ? [] : calleesOf(node));
    const nodes = [...reachable([start], unseen)];
    const sources = nodes.filter((node) => this.#waiting.has(node) || waitsItself(node));
    for (const node of sources.length > 0 ? nodes : []) {
      for (const callee of unseen(node)) callers.set(callee, [...(callers.get(callee) ?? []), node]);
    }
    for (const node of reachable(sources, (callee) => callers.get(callee) ?? [])) this.#waiting.add(node);
    for (const node of nodes) this.#seen.add(node);
  }

  /** The content in a template that may run after the code around it has gone on. */
  #lateIn(caller: CallingTemplate): Set<Content> {
    const { template, edges } = caller;
    const known = this.#late.get(caller);
    if (known) return known;
    // It is noted while it is still empty, which ends a recursion.
    const late = new Set<Content>(lateFallbacksIn(caller));
    this.#late.set(caller, late);
    for (const fill of template.analysis.awaits.flatMap(({ fills }) => fills)) late.add(fill);
    for (const edge of edges) {
      const callees = choicesOf(edge).flatMap((choice) => (choice.error ? [] : choice.value));
      for (const node of callees) {
        const undecided = this.undecidedIn(edge.call, node, caller);
        for (const fill of edge.call.fills) if (this.#showsLate(node, fill.slot, undecided)) late.add(fill);
      }
    }
    for (const content of late) for (const call of blocksShownIn(content.body ?? [], template)) late.add(call);
    return late;
  }

  #showsLate(node: ModuleNode, slot: string, undecided: readonly Undecided[]): boolean {
    if (node.module.server) return true;
    if (!this.mayWait(node) && undecided.length === 0) return false;
    const { template } = node.module.code;
    const late = [...this.#lateIn({ template, edges: node.edges, undecided })].flatMap(({ body }) => body ?? []);
    return ofKind(runWith(late, template), 'slot').some((one) => mayBeNamed(one, slot));
  }
}

function mayBeNamed({ name }: Slot, slot: string): boolean {
  return name === slot || typeof name !== 'string';
}

function lateFallbacksIn({ template, undecided = [] }: CallingTemplate): Slot[] {
  return ofKind(allNodes(template.body), 'slot').filter(
    (node) => node.body.length > 0 && undecided.some(({ slot, optional }) => optional && mayBeNamed(node, slot)),
  );
}

/** Whether a fallback shows if this content prints nothing: in the module, or in one that it is passed on to. */
function decidesFallback(node: ModuleNode, given: Undecided, seen = new Set<Undecided>()): boolean {
  const { template } = node.module.code;
  if (lateFallbacksIn({ template, edges: node.edges, undecided: [given] }).length > 0) return true;
  const passesOn = ({ body }: Fill): boolean =>
    ofKind(runWith(body, template), 'slot').some((one) => mayBeNamed(one, given.slot));
  return node.edges.some((edge) =>
    edge.call.fills.some((fill) => {
      if (seen.has(fill) || !passesOn(fill)) return false;
      seen.add(fill);
      return calleesOf({ edges: [edge] }).some((callee) => decidesFallback(callee, fill, seen));
    }),
  );
}

function fillsOf({ fills }: Call): Body {
  return fills.flatMap(({ body }) => body);
}

/** The calls of a mixin whose `block` this markup shows. */
function blocksShownIn(body: Body, template: Template): Content[] {
  const blocks = new Set<Node>(ofKind(allNodes(body), 'mixinBlock'));
  if (blocks.size === 0) return [];
  const all = allNodes(template.body);
  const showing = ofKind(all, 'mixin').filter((mixin) => allNodes(mixin.body).some((node) => blocks.has(node)));
  return ofKind(all, 'mixinCall').filter((call) => call.body && showing.some((mixin) => isCallOf(call, mixin.name)));
}

function isCallOf({ name }: { readonly name: unknown }, mixin: string): boolean {
  return name === mixin || typeof name !== 'string';
}

/** All nodes of some markup, of the mixins that it calls, and of the blocks that it is given as part of a mixin. */
function runWith(body: Body, template: Template): Node[] {
  if (!template.analysis.hasMixins) return allNodes(body);
  const mixins = ofKind(allNodes(template.body), 'mixin');
  const given = reachable([body], (one) => blocksShownIn(one, template).map((call) => call.body ?? []));
  const bodies = reachable([...given], (one) =>
    ofKind(allNodes(one), 'mixinCall').flatMap((call) =>
      mixins.filter(({ name }) => isCallOf(call, name)).map((mixin) => mixin.body),
    ),
  );
  return [...bodies].flatMap((one) => allNodes(one));
}

/** `nodes` are all of some markup, at any depth. */
function factsOf(nodes: Body): OutputFacts {
  const elements = ofKind(nodes, 'element');
  const frames = elements.flatMap(({ frame, attributes }) => {
    const isAlways = attributes.some(({ name, value }) => name === ALWAYS && constantOf(value)?.value !== false);
    return frame ? { ...idOf(frame.id), isAlways } : [];
  });
  return { ...NO_FACTS, frames, hasHead: writesHead(nodes) };
}
