import type { AnyNode } from 'acorn';
import { simple } from 'acorn-walk';
import { DEFAULT_SLOT } from '../../html/names.ts';
import { type Body, type Call, isAwait, type Mixin, type Node, OWN_PREFIX, type TemplateKind } from '../tree.ts';
import { allNodes, ofKind } from '../walk.ts';
import { type FrameFacts, frameFactsOf } from './frames.ts';
import { mayLinkAssets } from './head-facts.ts';
import { type MemberUse, memberUse } from './members.ts';
import { refuseParsedAwait } from './misplaced-await.ts';
import { type ParsedVirtualScript, parseVirtualScript } from './parse-virtual-script.ts';
import { type Root, rootsOf } from './roots.ts';
import { resolveScopes, type Scopes } from './scopes.ts';

/** The facts about a template that hold for every output mode. */
export interface Analysis {
  /** The names that it uses but doesn't declare. */
  readonly freeNames: ReadonlySet<string>;
  /** Its module calls, in the order written. */
  readonly calls: readonly Call[];
  /** Each `m.await`, in the order written. */
  readonly awaits: readonly Call[];
  /** The mixins that nothing calls. Pug leaves them out, so a mistake in one does no harm. */
  readonly unusedMixins: ReadonlySet<Mixin>;
  /** Whether its `-` lines parse only when run together, as those of a list that goes on over several lines do. */
  readonly joined: boolean;
  /** Loops that must stay functions, as Pug makes them, because they hold a `var` or a `return`. */
  readonly functionLoops: ReadonlySet<Node>;
  /** Whether its body needs a function of its own: it has a `var`, a function or a class at the top, or reads `arguments`. */
  readonly needsFunction: boolean;
  /** Whether a `return` could leave the template or one of its fills. */
  readonly returns: boolean;
  /** Whether its code can see output that is half written, by `pug_html` or a `catch`. */
  readonly watchesOutput: boolean;
  readonly hasMixins: boolean;
  /** Whether it may have functions that write markup, such as mixins. */
  readonly hasWriters: boolean;
  /** The value of its first `doctype`. */
  readonly doctype: string | undefined;
  readonly addsToHead: boolean;
  readonly mayLinkAssets: boolean;
  readonly frames: FrameFacts;
  readonly arguments: MemberUse;
  readonly attributes: MemberUse;
  readonly hasSpread: boolean;
  readonly roots: ReadonlySet<Root>;
  /** Each slot, with the parameters that it passes; undefined where a spread passes them. */
  readonly slots: ReadonlyMap<string, ReadonlySet<string> | undefined>;
  /** Whether it names a slot at run time. */
  readonly anySlot: boolean;
}

export function analyze(body: Body, kind: TemplateKind): Analysis {
  const nodes = allNodes(body);
  const unusedMixins = findUnusedMixins(nodes);
  const parsed = parseVirtualScript(body, unusedMixins);
  const scopes = resolveScopes(parsed.program, kind === 'view');
  const free = scopes.references.filter(({ scope, node }) => !scope && !node.name.startsWith(OWN_PREFIX));
  const freeNames = new Set(free.map(({ node }) => node.name));
  if (freeNames.has('await')) refuseParsedAwait(body, free, parsed.script);
  const hasMixins = nodes.some((node) => node.kind === 'mixin' || node.kind === 'mixinCall');
  const tags = [...new Set(ofKind(nodes, 'call'))];
  const outlets = ofKind(nodes, 'slot');

  const slots = new Map<string, Set<string> | undefined>();
  for (const { name, attributes, spreads } of outlets) {
    if (typeof name !== 'string') continue;
    const passed = slots.has(name) ? slots.get(name) : new Set<string>();
    for (const attribute of attributes) passed?.add(attribute.name);
    slots.set(name, spreads.length > 0 ? undefined : passed);
  }
  const tested = [...memberUse(free, '$slots').names, ...(freeNames.has('block') ? [DEFAULT_SLOT] : [])];
  for (const name of tested) if (!slots.has(name)) slots.set(name, undefined);

  return {
    freeNames,
    calls: tags.filter((tag) => !isAwait(tag)),
    awaits: tags.filter(isAwait),
    unusedMixins,
    joined: parsed.joined,
    ...findFunctionNeeds(parsed, scopes),
    needsFunction: scopes.hoisting.has(parsed.program) || freeNames.has('arguments'),
    watchesOutput: scopes.hasTry || freeNames.has('pug_html'),
    hasMixins,
    hasWriters: hasMixins || freeNames.has('pug_html') || ofKind(nodes, 'statement').some(({ complete }) => !complete),
    doctype: ofKind(nodes, 'doctype')[0]?.value,
    addsToHead: nodes.some((node) => node.kind === 'head'),
    frames: frameFactsOf(nodes),
    mayLinkAssets: nodes.some(mayLinkAssets),
    arguments: memberUse(free, '$'),
    attributes: memberUse(free, 'attributes'),
    hasSpread: nodes.some((node) => 'spreads' in node && node.spreads.length > 0),
    roots: new Set(rootsOf(body)),
    slots,
    anySlot: outlets.some(({ name }) => typeof name !== 'string'),
  };
}

function findUnusedMixins(nodes: Body): Set<Mixin> {
  const called = new Set(ofKind(nodes, 'mixinCall').map(({ name }) => name));
  if ([...called].some((name) => typeof name !== 'string')) return new Set();
  return new Set(ofKind(nodes, 'mixin').filter(({ name }) => !called.has(name)));
}

function findFunctionNeeds(parsed: ParsedVirtualScript, scopes: Scopes): Pick<Analysis, 'functionLoops' | 'returns'> {
  const functionLoops = new Set<Node>();
  let returns = scopes.returning.has(parsed.program);
  const needsFunction = (part: AnyNode): boolean => scopes.hoisting.has(part) || scopes.returning.has(part);
  simple(parsed.program, {
    CallExpression({ callee, arguments: [index, ...parts] }) {
      if (callee.type !== 'Identifier' || index?.type !== 'Literal') return;
      const node = parsed.script.nodes[Number(index.value)];
      if (node && callee.name === 'v$each' && parts.some(needsFunction)) functionLoops.add(node);
      if (callee.name === 'v$call') returns ||= parts.some((part) => scopes.returning.has(part));
    },
  });
  return { functionLoops, returns };
}
