import { propertyKey } from '../javascript.ts';
import { isElse } from '../parse/statements.ts';
import {
  type Attributed,
  type Body,
  type Code,
  type Mixin,
  type Node,
  SLOT_PARAMETERS,
  type Statement,
} from '../tree.ts';

// Pug lets one JavaScript statement span many lines of markup, so its `-` lines cannot be parsed one by one. The
// virtual script is a template's JavaScript without its markup: one program with the same statements, expressions and
// scopes as the compiled function. It is only parsed, and never run.
//
//   - for (const tag of tags) {          for (const tag of tags) {
//     li= tag.name                 →       v$print((tag.name));
//   - }                                  }
//
// A node that means more than its code, such as an `each` or a module tag, becomes a call of `v$<kind>`, whose first
// argument is the node's index in `nodes`.

/** A virtual script's text, with the way back to the template. */
export interface VirtualScript {
  readonly text: string;
  readonly nodes: readonly Node[];
  /** Where each segment of the user's code starts in `text`, in order. */
  readonly segments: readonly { readonly offset: number; readonly source: Code }[];
}

export interface VirtualScriptOptions {
  /** Whether consecutive `-` lines may run into each other. See `startsStatement`. */
  readonly joined: boolean;
  readonly unusedMixins: ReadonlySet<Mixin>;
}

/**
 * Whether a `;` goes ahead of this code. Pug puts one before every `-` line but `else` while it compiles for
 * debugging, and none in production, where a list can go on over several lines. We take the first way, and the second
 * (`joined`) for a template that parses only so.
 */
export function startsStatement(node: Statement, previous: Statement | undefined, joined: boolean): boolean {
  return !isElse(node) && (!joined || (node.complete && previous?.complete !== false));
}

export function writeVirtualScript(body: Body, options: VirtualScriptOptions): VirtualScript {
  const writer = new VirtualScriptWriter(options);
  writer.body(body);
  return writer;
}

/** The type checker extends this, to write the nodes whose types matter in a form of its own. */
export class VirtualScriptWriter implements VirtualScript {
  text = '';
  readonly nodes: Node[] = [];
  readonly segments: { offset: number; source: Code }[] = [];
  readonly #options: VirtualScriptOptions;
  #previous: Statement | undefined;

  constructor(options: VirtualScriptOptions) {
    this.#options = options;
  }

  body(body: Body | undefined): void {
    for (const node of body ?? []) {
      if (node.kind === 'statement') this.#statement(node);
      else if (node.kind === 'group') this.body(node.body);
      else {
        this.#previous = undefined;
        this.text += ';';
        this.node(node);
        this.#previous = undefined;
      }
    }
  }

  #statement(node: Statement): void {
    if (startsStatement(node, this.#previous, this.#options.joined)) this.text += ';';
    this.write(node, '\n');
    this.#previous = node.body ? undefined : node;
    if (!node.body) return;
    this.braces(node.body);
    this.#previous = node;
  }

  protected node(node: Exclude<Node, { kind: 'statement' | 'group' }>): void {
    switch (node.kind) {
      case 'print':
        this.write('v$print((', node.value, '));');
        break;
      case 'element':
        if (typeof node.name !== 'string') this.write('v$print((', node.name, '));');
        for (const { value } of [...node.attributes, ...node.directives]) this.write('v$print((', value, '));');
        for (const spread of node.spreads) this.write('v$print(', spread, '\n);');
        this.body(node.body);
        this.text += ';';
        break;
      case 'head':
        this.braces(node.body);
        break;
      case 'comment':
        this.body(node.body);
        this.text += ';';
        break;
      case 'if':
        for (const [index, { test, body }] of node.branches.entries()) {
          if (index > 0) this.text += 'else ';
          if (test) this.write('if (', test, ')');
          this.braces(body);
        }
        break;
      case 'case':
        this.write('switch (', node.subject, ') {');
        for (const { test, body } of node.branches) {
          this.write(...(test ? ['case (', test, '):'] : ['default:']));
          this.body(body);
          if (body) this.text += ';break;';
        }
        this.text += '}';
        break;
      case 'while':
        this.write('while (', node.test, ')');
        this.braces(node.body);
        break;
      case 'eachOf':
        this.write('for (const ', node.item, ' of (', node.list, '))');
        this.braces(node.body);
        break;
      case 'each':
        this.write(this.#open(node), '(', node.list, '), (', node.item);
        // Pug takes the same name twice, and lets the item win.
        if (node.key && node.key.code !== node.item.code) this.write(', ', node.key);
        this.text += ') => { for (;;)';
        this.braces(node.body);
        this.braces(node.otherwise);
        this.text += '});';
        break;
      case 'mixin':
        if (this.#options.unusedMixins.has(node)) break;
        this.write(this.#open(node), 'function (', node.parameters, '\n) { var block, attributes;');
        this.body(node.body);
        this.text += '});';
        break;
      case 'mixinCall':
        this.#call(node, node.name);
        this.write('[', node.arguments, '], function ()');
        this.braces(node.body);
        this.text += ');';
        break;
      case 'call':
        for (const { value } of node.directives) this.write('v$print((', value, '));');
        this.#call(node, 'is' in node.target ? node.target.is : '');
        for (const { when, body } of node.fills) {
          this.write('(', when ?? 'true', `), (${SLOT_PARAMETERS}) =>`);
          this.braces(body);
          this.text += ',';
        }
        this.text += ');';
        break;
      case 'slot':
        this.text += 'if (';
        this.#call(node, node.name);
        this.text += '))';
        this.braces(node.body);
        break;
    }
  }

  #open(node: Node): string {
    return `v$${node.kind}(${this.nodes.push(node) - 1}, `;
  }

  /** Opens the call for a tag, as far as `v$kind(index, computedName, { attributes }, [spreads], `. */
  #call(node: Node & Attributed, name: string | Code): void {
    this.write(this.#open(node), '(', typeof name === 'string' ? 'null' : name, '), {');
    for (const attribute of node.attributes) this.write(propertyKey(attribute.name), ': (', attribute.value, '),');
    this.text += '}, [';
    for (const spread of node.spreads) this.write(spread, '\n,');
    this.text += '], ';
  }

  protected braces(body: Body | undefined): void {
    this.text += '{';
    this.body(body);
    this.text += '}';
  }

  protected write(...parts: (string | Code)[]): void {
    for (const part of parts) {
      if (typeof part !== 'string') {
        const { code, at, written } = part;
        const offset = this.text.length + (written ? code.indexOf(written) : 0);
        this.segments.push({ offset, source: written ? { code: written, at } : part });
      }
      this.text += typeof part === 'string' ? part : part.code;
    }
  }
}
