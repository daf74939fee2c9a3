import type { AnyNode, CallExpression, Identifier, Pattern, Program } from 'acorn';
import { ancestor, findNodeAround, simple } from 'acorn-walk';
import { boundNames, type Reference, resolveScopes } from '../../../../compiler/analyze/scopes.ts';
import { tryProgram } from '../../../../compiler/javascript.ts';
import type { Span } from '../../text/splice.ts';
import type { SyntaxNode } from './node.ts';
import { type ScriptSegment, SourceScript } from './script.ts';
import type { EditableTemplate } from './template.ts';

/** A name in the template's JavaScript. */
export interface NameUse extends Reference {
  readonly name: string;
  readonly segment: ScriptSegment;
  /** Where it is first declared: maybe right here. None for a local or a global. */
  readonly declaration: NameDeclaration | undefined;
}

export interface NameDeclaration {
  readonly name: string;
  readonly id: Identifier;
  readonly scope: AnyNode;
  /** The template's node that declares it. */
  readonly node: SyntaxNode;
  /** A function may be used above its declaration. */
  readonly isFunction: boolean;
  /** The list that a loop's variable comes from. */
  readonly of: string | undefined;
}

/** The kinds of syntax that may leave a part of themselves unrun. The content of a call or a slot is in a block. */
const MAY_SKIP = /^(?:Block|If|Switch|For|While|Conditional|Logical|Chain|Assignment|Class)|Function/;

/** Which variables a template declares, and where it uses them. */
export class Names {
  readonly program: Program;
  readonly uses: NameUse[] = [];
  readonly declarations: NameDeclaration[] = [];
  readonly #script: SourceScript;

  /** Gives undefined if the template's JavaScript does not parse. */
  static of({ root, source }: EditableTemplate): Names | undefined {
    for (const joined of [false, true]) {
      const script = new SourceScript(root, source, joined);
      const program = tryProgram(script.text);
      if (program) return new Names(script, program);
    }
    return undefined;
  }

  private constructor(script: SourceScript, program: Program) {
    this.#script = script;
    this.program = program;
    const declared = declaredIn(program, script.text);
    const references = resolveScopes(program, false).references.toSorted((a, b) => a.node.start - b.node.start);
    const written = references.flatMap((reference) => {
      const segment = this.segmentAt(reference.node.start);
      return segment ? { ...reference, name: reference.node.name, segment } : [];
    });
    for (const { name, node: id, parent, scope, segment } of written) {
      if (!scope || !declared.has(id)) continue;
      const isFunction = parent?.type === 'FunctionDeclaration' && parent.id === id;
      this.declarations.push({ name, id, scope, node: segment.node, isFunction, of: declared.get(id) });
    }
    const byScope = new Map<AnyNode | undefined, Map<string, NameDeclaration>>();
    for (const one of this.declarations.toReversed()) {
      byScope.set(one.scope, (byScope.get(one.scope) ?? new Map()).set(one.name, one));
    }
    for (const use of written) {
      this.uses.push({ ...use, declaration: byScope.get(use.scope)?.get(use.name) });
    }
  }

  /** Gives undefined for an offset in the text that the script adds around the user's code. */
  segmentAt(offset: number): ScriptSegment | undefined {
    const { segments } = this.#script;
    let [low, high] = [0, segments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((segments[middle] as ScriptSegment).offset <= offset) low = middle + 1;
      else high = middle;
    }
    const segment = segments[low - 1];
    if (!segment) return undefined;
    const isLet = segment.start === segment.end && !/[;)]/.test(this.#script.text.slice(segment.offset, offset));
    return isLet || offset < segment.offset + segment.end - segment.start ? segment : undefined;
  }

  /** Where a part of the program stands in the source. */
  rangeOf({ start, end }: AnyNode, segment: ScriptSegment): Span {
    return { start: start - segment.offset + segment.start, end: end - segment.offset + segment.start };
  }

  /** Whether a scope lies within these nodes, which are a run and all that it holds. */
  isWithin(scope: AnyNode, nodes: ReadonlySet<SyntaxNode>): boolean {
    const spans = [...nodes].flatMap((node) => this.#script.spans.get(node) ?? []);
    return spans.some(({ start }) => start <= scope.start) && spans.some(({ end }) => scope.end <= end);
  }

  /** Whether a `return` among these nodes leaves a function that is not among them. */
  returnsFrom(nodes: ReadonlySet<SyntaxNode>): boolean {
    let returns = false;
    ancestor(this.program, {
      ReturnStatement: ({ start }, _state, ancestors) => {
        const own = ancestors.findLast(({ type }) => type.includes('Function')) ?? this.program;
        const node = this.segmentAt(start)?.node;
        returns ||= node !== undefined && nodes.has(node) && !this.isWithin(own, nodes);
      },
    });
    return returns;
  }

  /** Whether a `try` that is not among these nodes stands around them. */
  isCaught(nodes: ReadonlySet<SyntaxNode>): boolean {
    const [start = 0] = [...nodes].flatMap((node) => this.#script.spans.get(node)?.start ?? []);
    return (
      findNodeAround(this.program, start, (type, node) => type === 'TryStatement' && node.start < start) !== undefined
    );
  }

  /** Whether these nodes throw whenever a value is missing, since no condition, loop or function of theirs is around its use. */
  throwsWithout(value: AnyNode, nodes: ReadonlySet<SyntaxNode>): boolean {
    const [start = 0] = [...nodes].flatMap((node) => this.#script.spans.get(node)?.start ?? []);
    const isAround = (fits: (node: AnyNode) => boolean): boolean =>
      !!findNodeAround(this.program, value.start, (_type, node) => node.start >= start && fits(node as AnyNode));
    const opens = (node: AnyNode): boolean =>
      (node.type === 'MemberExpression' && node.object === value) ||
      (node.type === 'CallExpression' && [node.callee, isEach(node) && node.arguments[0]].includes(value as never));
    return isAround(opens) && !isAround(({ type }) => MAY_SKIP.test(type));
  }

  /** The declarations that a node's own code can use, outermost first. */
  around(node: SyntaxNode): NameDeclaration[] {
    const mark = this.#script.marks.get(node) ?? 0;
    const seen = this.declarations.filter(({ id, scope }) => id.start < mark && mark < scope.end);
    return [...new Map(seen.map((one) => [one.name, one])).values()];
  }
}

function isEach({ callee }: CallExpression): boolean {
  return callee.type === 'Identifier' && callee.name === 'v$each';
}

/** Each name where it is declared, with its list if it is a loop's. */
function declaredIn(program: Program, text: string): Map<Identifier, string | undefined> {
  const declared = new Map<Identifier, string | undefined>();
  const declare = (pattern: Pattern | null | undefined, list?: AnyNode): void => {
    const of = list && pattern?.type === 'Identifier' ? text.slice(list.start, list.end) : undefined;
    for (const id of pattern ? boundNames(pattern) : []) declared.set(id, of);
  };
  // Inner nodes come first, so a loop has the last word on its variable.
  simple(program, {
    VariableDeclarator: ({ id }) => declare(id),
    Class: ({ id }) => declare(id),
    CatchClause: ({ param }) => declare(param),
    Function({ id, params }) {
      for (const pattern of [id, ...params]) declare(pattern);
    },
    ForOfStatement({ left, right }) {
      if (left.type === 'VariableDeclaration') declare(left.declarations[0]?.id, right);
    },
    CallExpression(node) {
      const [list, body] = node.arguments;
      if (isEach(node) && body?.type === 'ArrowFunctionExpression') declare(body.params[0], list);
    },
  });
  return declared;
}
