// Content is late if it may run after the code around it has gone on: it is given to `m.await`, or to a module that has to
// load first. Late content must still see the values of its own turn. So it gets a copy of each variable that is
// assigned anywhere, taken where its tag stands:
//
//   each id in ids
//     m.shop.card       →   { default: ((id) => () => …)(id) }
//       p= id
//
// A copy can't help where the content changes a variable, where an object changes in place, or where a function or a
// mixin reads the variable for it. Those are errors, if the order could make a difference.

import type { AnyNode, ArrowFunctionExpression, CallExpression } from 'acorn';
import { simple } from 'acorn-walk';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import type { Template } from '../template.ts';
import type { Fill, Mixin, MixinCall, Node, Slot } from '../tree.ts';
import { allNodes } from '../walk.ts';
import { parseVirtualScript } from './parse-virtual-script.ts';
import { boundNames } from './scopes.ts';
import { type VariableUse, variableUses } from './variable-uses.ts';

/** What a module tag gives to one slot, or a mixin's call to its `block`, or a slot with its fallback. */
export type Content = Fill | MixinCall | Slot;

const OWN_VARIABLES = /^pug_(?:html|interp|indent|mixins)$/;

/** The variables that each late content takes a copy of, by the content's position. */
export function variablesToCopy(template: Template, late: ReadonlySet<Content>): Map<Position, string[]> {
  if (late.size === 0) return new Map();
  const code = new TemplateCode(template, late);
  return new Map([...code.lateFunctions].map(([own, { at }]) => [at, code.copiedBy(own)]));
}

class TemplateCode {
  readonly lateFunctions = new Map<AnyNode, Content>();
  readonly #uses: VariableUse[];
  readonly #usesByName = new Map<string, VariableUse[]>();
  /** The functions that have a name. A mixin's starts with `+`. */
  readonly #functions: [name: string, own: AnyNode][] = [];
  readonly #mixinCalls: [name: string | undefined, call: AnyNode][] = [];
  readonly #mixins = new Map<AnyNode, Mixin>();
  /** The loops and functions of the virtual script that are there for its own sake, and repeat nothing. */
  readonly #once = new Set<AnyNode>();
  /** Where each `each` names its item and its key. Each turn assigns those. */
  readonly #loopVariables = new Set<AnyNode>();

  constructor({ body, analysis }: Template, late: ReadonlySet<Content>) {
    const parsed = parseVirtualScript(body, analysis.unusedMixins);
    const directives = allNodes(body).flatMap((node) => ('directives' in node ? node.directives : []));
    const uses = variableUses(parsed, new Set(directives.map(({ value }) => value)));
    this.#uses = uses.filter(({ node }) => !OWN_VARIABLES.test(node.name));
    for (const use of this.#uses) {
      if (!this.#usesByName.has(use.node.name)) this.#usesByName.set(use.node.name, []);
      this.#usesByName.get(use.node.name)?.push(use);
    }

    const noteContent = (content: Content, own: AnyNode): void => {
      if (late.has(content)) this.lateFunctions.set(own, content);
      if (!('parameters' in content) || content.parameters.length === 0) this.#once.add(own);
    };
    const markupOf = (call: AnyNode): Node | undefined => {
      const node = parsed.script.nodes[Object(call).arguments?.[0]?.value];
      return node && Object(call).callee.name === `v$${node.kind}` ? node : undefined;
    };
    const noteMarkup = (call: CallExpression): void => {
      const parts = call.arguments as AnyNode[];
      const node = markupOf(call);
      if (!node) return;
      if (node.kind === 'call')
        for (const [index, fill] of node.fills.entries()) noteContent(fill, parts[5 + 2 * index] as AnyNode);
      if (node.kind === 'mixin') {
        this.#functions.push([`+${node.name}`, parts[1] as AnyNode]);
        this.#mixins.set(parts[1] as AnyNode, node);
      }
      if (node.kind === 'mixinCall') {
        noteContent(node, parts[5] as AnyNode);
        this.#mixinCalls.push([typeof node.name === 'string' ? `+${node.name}` : undefined, call]);
      }
      if (node.kind === 'each') {
        for (const name of (parts[2] as ArrowFunctionExpression).params.flatMap(boundNames))
          this.#loopVariables.add(name);
        this.#once.add(Object(parts[2]).body.body[0]);
      }
    };
    simple(parsed.program, {
      CallExpression: noteMarkup,
      IfStatement: ({ test, consequent }) => {
        const node = markupOf(test);
        if (node?.kind === 'slot') noteContent(node, consequent);
      },
      FunctionDeclaration: (own) => void this.#functions.push([own.id?.name ?? '', own]),
      VariableDeclarator: ({ id, init }) => {
        if (init && isFunction(init) && id.type === 'Identifier') this.#functions.push([id.name, init]);
      },
    });
  }

  copiedBy(content: AnyNode): string[] {
    const reached = this.#reachedFrom(content);
    this.#refuseReplacedMixins(content, reached);
    const isInside = ({ node }: VariableUse): boolean => reached.some((own) => holds(own, node));
    const copied = new Set<string>();
    const sharedWithCallees = new Set<string>();
    const around = this.#uses.find(({ ancestors }) => ancestors.includes(content))?.ancestors ?? [];
    const repeaters = around.slice(0, around.indexOf(content) + 1).filter((node) => this.#repeats(node));

    for (const use of this.#uses.filter(isInside)) {
      const { node, scope, kind } = use;
      if (scope && reached.some((own) => holds(own, scope))) continue;
      const others = (this.#usesByName.get(node.name) ?? []).filter(
        (other) => other.scope === scope && !isInside(other),
      );
      const loops = repeaters.filter((loop) => !scope || (loop !== scope && holds(scope, loop)));
      const follows = (other: VariableUse): boolean =>
        other.node.start > content.end || loops.some((loop) => holds(loop, other.node));
      const isRenewed = (loop: AnyNode): boolean =>
        others.some((other) => other.kind === 'assign' && holds(loop, other.node));

      if (kind !== 'read') {
        const isShared = (other: VariableUse): boolean =>
          overlap(use, other) && (follows(other) || other.ancestors.some((one) => this.#isOtherLate(one, content)));
        if (loops.length > 0 || others.some(isShared)) throw changedByContent(use);
      }
      const isDirect = holds(content, node);
      const spoiler = others.find((other) => {
        if (this.#loopVariables.has(other.node)) return !isDirect;
        if (other.kind === 'assign') return !isDirect && follows(other);
        if (other.kind !== 'mutate' || !overlap(use, other)) return false;
        return other.node.start > content.end || loops.some((loop) => holds(loop, other.node) && !isRenewed(loop));
      });
      if (spoiler) throw changedMeanwhile(use, spoiler);
      if (!isDirect) sharedWithCallees.add(node.name);
      else if (others.some((other) => other.kind === 'assign' || this.#loopVariables.has(other.node)))
        copied.add(node.name);
      else if (others.some((other) => mayHoldPromise(other, content))) copied.add(node.name);
    }
    // Nothing outside changes those any more, and a callee must see what the content does to them.
    return [...copied].filter((name) => !sharedWithCallees.has(name));
  }

  /** A mixin is looked up when it is called. A file that is included twice gives the same one again, which is harmless. */
  #refuseReplacedMixins(content: AnyNode, reached: readonly AnyNode[]): void {
    const latest = new Map<string, Mixin>();
    for (const [own, mixin] of this.#mixins) {
      const earlier = latest.get(mixin.name);
      if (!reached.includes(own)) continue;
      if (own.start < content.end) latest.set(mixin.name, mixin);
      else if (earlier && placeOf(earlier) !== placeOf(mixin)) throw replacedMeanwhile(mixin);
    }
  }

  /** The content, and the functions and mixins of the template that it may call. */
  #reachedFrom(content: AnyNode): AnyNode[] {
    const reached = new Set([content]);
    for (const own of reached) {
      const names = new Set([
        ...this.#uses.flatMap(({ node }) => (holds(own, node) ? node.name : [])),
        ...this.#mixinCalls.filter(([, call]) => holds(own, call)).map(([name]) => name),
      ]);
      for (const [name, callee] of this.#functions) {
        const isCalled = names.has(name) || (names.has(undefined) && name.startsWith('+'));
        // A recursion comes back to the tag with variables of its own.
        if (isCalled && !holds(callee, content)) reached.add(callee);
      }
    }
    return [...reached];
  }

  #repeats(node: AnyNode): boolean {
    return (isFunction(node) || /^(?:For|While|DoWhile)/.test(node.type)) && !this.#once.has(node);
  }

  #isOtherLate(node: AnyNode, content: AnyNode): boolean {
    return this.lateFunctions.has(node) && !holds(node, content);
  }
}

function isFunction({ type }: AnyNode): boolean {
  return type.includes('Function');
}

function holds(outer: AnyNode, inner: AnyNode): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function placeOf({ parameters: { at } }: Mixin): string {
  return `${at.file.filename}:${at.line}`;
}

/** A constant needs no copy. But taking one marks a promise as handled, which may reject while the content waits. */
function mayHoldPromise({ kind, ancestors }: VariableUse, content: AnyNode): boolean {
  const declarator = ancestors.findLast(({ type }) => type === 'VariableDeclarator');
  if (kind !== 'declare' || !declarator || declarator.end > content.start) return false;
  return /^(?:Call|New|Chain|Conditional|Logical|Array)Expression$/.test(Object(declarator).init?.type);
}

function overlap(one: VariableUse, other: VariableUse): boolean {
  return one.member === undefined || other.member === undefined || one.member === other.member;
}

function changedByContent({ node, at }: VariableUse): VengeanceError {
  return new VengeanceError('AWAIT_INVALID', {
    message: `This changes \`${node.name}\` from content that waits for data, so the result would depend on when the data comes.`,
    fix: `Change \`${node.name}\` ahead of the tag that waits, or declare it within the content.`,
    at: at(),
  });
}

function changedMeanwhile({ node, at }: VariableUse, change: VariableUse): VengeanceError {
  return new VengeanceError('AWAIT_INVALID', {
    message: `This reads \`${node.name}\` from content that waits for data, and line ${change.at()?.line} changes it meanwhile.`,
    fix: 'Keep the value in a `const` ahead of the tag that waits, and read that. Hand it to a mixin or a function as an argument.',
    at: at(),
  });
}

function replacedMeanwhile({ name, parameters: { at } }: Mixin): VengeanceError {
  return new VengeanceError('AWAIT_INVALID', {
    message: `This replaces the mixin \`${name}\`, which content above calls after it has waited for data.`,
    fix: 'Give this mixin another name.',
    at,
  });
}
