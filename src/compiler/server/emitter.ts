import type { Position } from '../../diagnostics/position.ts';
import type { Runtime } from '../../render/runtime.ts';
import type { Template } from '../template.ts';
import type { Attributed, Body, Code, Node, Statement } from '../tree.ts';
import { withCallsRewritten } from './calls.ts';
import type { Dialect, Mode } from './mode.ts';
import { Output, type Unwrapped } from './output.ts';
import { Repeats } from './repeats.ts';
import type { SourceMarker } from './source-marker.ts';

// The server's code for a template is generated in one walk of its tree. `Emitter.body` hands each node to the visitor
// of its kind, and the visitor writes markup, values and code to `out`. So `p Hello #{name}` becomes:
//
//   pug_html = pug_html + "<p>Hello " + v$escapeValue((v$at = 1, name)) + "</p>";
//
// Names that start with `v$` are ours. `v$at` is the index of the position that an error would be reported at. A module
// with binding is walked by the visitors in `live/`, which add markers and leave the rest to those in `visitors/`.

export type Visitors = { readonly [Kind in Node['kind']]: (node: Extract<Node, { kind: Kind }>, e: Emitter) => void };

/** The state of generating one function. Pug's output depends on the order of compiling, and so does this. */
export class Emitter {
  readonly template: Template;
  readonly mode: Mode;
  readonly isModule: boolean;
  /** The positions in the source that `v$at` is an index into. */
  readonly positions: Position[];
  readonly helpers = new Set<keyof Runtime>();
  /** The names of the `Joint` of each marker for binding. */
  readonly joints: string[] = [];
  readonly repeats: Repeats;
  /** The values that a module's arguments are declared to have. */
  enums: ReadonlyMap<string, readonly unknown[]> = new Map();
  out = new Output();
  marker: SourceMarker | undefined;
  watchesPrinting = false;

  dialect: Dialect;
  doctype: string | undefined;
  /** Until the first tag or doctype, an `html` tag prints the doctype. */
  atStart = true;
  /** The attribute that scoped styles select, while elements should carry it. */
  scopeAttribute: string | undefined;
  /** Within a comment or an element such as `script`, where text is never markup. */
  inRawText = false;
  /** Within `m.head`, `noscript` or `template`, whose content does not stay in the document, and so can't be replaced later. */
  isSetApart = false;
  /** Within a row of a live list. */
  inRow = false;
  previousStatement: Statement | undefined;

  /** For `pretty`: how many elements are open here. */
  depth = 0;
  /** For `pretty`: whether the callers' indentation has to be added at run time. */
  nested: boolean;
  /** For `pretty`: within `pre` or `textarea`. */
  keepsSpace = false;

  readonly #visitors: Visitors;
  #names = 0;

  constructor(template: Template, mode: Mode, visitors: Visitors) {
    this.template = template;
    this.mode = mode;
    this.isModule = template.kind === 'module';
    this.positions = [template.start];
    this.repeats = new Repeats(template.body);
    this.dialect = mode.dialect;
    this.doctype = mode.doctype;
    this.nested = this.isModule;
    this.#visitors = visitors;
  }

  get terse(): boolean {
    return this.dialect === 'html';
  }

  /** Whether markup may be held back past a statement. It may not if a mixin or the user's code touches the output. */
  get mayDefer(): boolean {
    const { hasWriters, watchesOutput } = this.template.analysis;
    return !hasWriters && !watchesOutput;
  }

  body(body: Body | undefined): void {
    let previous: Node | undefined;
    // A `textarea` within a `pre` ends the keeping of space, but not for its own siblings.
    const { keepsSpace } = this;
    if (body?.[0]?.kind === 'text' && body[1]?.kind === 'text' && !keepsSpace) this.indent(this.depth, '\n');
    for (const node of body ?? []) {
      const followsLine = previous?.kind === 'text' && previous.value.endsWith('\n');
      if (node.kind === 'text' && followsLine && !keepsSpace) this.indent(this.depth, '');
      if (this.template.analysis.watchesOutput) this.out.flush();

      const isMarkup = node.kind !== 'statement' && node.kind !== 'group';
      if (isMarkup) this.previousStatement = undefined;
      const visit = this.#visitors[node.kind] as (node: Node, e: Emitter) => void;
      if (this.marker) this.marker.node(node, () => visit(node, this));
      else visit(node, this);
      if (isMarkup) this.previousStatement = undefined;
      previous = node;
    }
  }

  /** Under `pretty`, writes `lead` and then indentation. */
  indent(depth: number, lead: string): void {
    if (!this.mode.pretty) return;
    this.out.text(lead + this.mode.pretty.repeat(depth));
    if (this.nested) this.out.value('pug_indent.join("")');
  }

  /** Writes a call of a function that prints markup. Under `pretty`, that markup is indented to this depth. */
  indented(writeCall: () => void): void {
    if (this.mode.pretty) this.out.code(`pug_indent.push(${JSON.stringify(this.mode.pretty.repeat(this.depth))});`);
    writeCall();
    if (this.mode.pretty) this.out.code('pug_indent.pop();');
  }

  /** Generates the body of a function, which runs at a depth that only its caller knows. */
  inFunction(body: Body | undefined, depth: number): void {
    const outer = { depth: this.depth, nested: this.nested };
    Object.assign(this, { depth, nested: true });
    this.body(body);
    Object.assign(this, outer);
  }

  /** The code that `write` generates, kept out of the current output. */
  capture(write: () => void): string {
    const outer = this.out;
    this.out = new Output();
    write();
    const code = this.out.finish();
    this.out = outer;
    return code;
  }

  /** As `capture`, with the markup at either end apart. */
  captureUnwrapped(write: () => void): Unwrapped {
    const outer = this.out;
    this.out = new Output();
    const unwrapped = this.out.unwrap(write);
    this.out = outer;
    return unwrapped;
  }

  /** Code that notes a position for errors. It only sets a local variable, so production keeps it too. */
  reach(at: Position): string {
    return `v$at = ${this.positions.push(at) - 1}`;
  }

  /** The user's expression, with its position noted first. */
  expression({ code, at }: Code): string {
    return `(${this.reach(at)}, ${this.userCode(code)}${code.includes('//') ? '\n' : ''})`;
  }

  /** The same, for a value that is printed. */
  printed(source: Code): string {
    const code = this.expression(source);
    return this.watchesPrinting ? `v$printing(${code}, ${this.positions.length - 1})` : code;
  }

  /** Any of the user's code, as it is to run. */
  userCode(code: string): string {
    return withCallsRewritten(code, this);
  }

  /**
   * Code that escapes one of the `repeats`. For a value that is no string it runs `otherwise`, which reads `v$value`.
   */
  escapedOnce(source: Code, code: string, otherwise: string): string {
    const escaped = this.repeats.escaped(source, this.helper('escapeText'));
    return `(typeof (v$value = ${code}) === "string" ? ${escaped} : ${otherwise})`;
  }

  /** Whether a tag is the module's root. The emitter for binding hands on copies of tags, which keep their position. */
  isRoot({ at }: Attributed): boolean {
    return [...this.template.analysis.roots].some((root) => root.at === at);
  }

  /** The function for the content at this position, with its own copies of variables if it may run late. */
  content(at: Position, code: string): string {
    const names = this.mode.waiting?.copied.get(at) ?? [];
    const copies = names.map((name) => `${this.helper('keptForLater')}(${name})`);
    return names.length > 0 ? `((${names}) => (${code}))(${copies})` : code;
  }

  /** The name by which generated code calls a function of the runtime. */
  helper(name: keyof Runtime): string {
    this.helpers.add(name);
    return `v$${name}`;
  }

  freshName(stem: string): string {
    return `v$${stem}${this.#names++}`;
  }
}
