/*
 * The compiler's virtual script has a template's expressions and scopes. This is the same script, with the nodes that
 * give a name its type written so that TypeScript infers that type. The `v$` functions are declared in `ambient.ts`.
 *
 *   each row in $.rows                 for (let [row] of v$each($.rows)) {
 *     m.ui.badge(text=row.name)    →     v$arguments()["ui.badge"]["text"] = (row.name);
 *     slot(row=row)                      if (v$maybe()) return v$slot("default", { "row": (row) });
 *                                      }
 *
 * Loops, slot content and handlers become blocks, and not functions, so what an `if` around them has tested still holds
 * within. A slot is a `return`, so the type of the template's function tells its callers each slot's parameters.
 */

import { type VirtualScriptOptions, VirtualScriptWriter } from '../../compiler/analyze/virtual-script.ts';
import { constantOf } from '../../compiler/constant.ts';
import { propertyKey, tryExpression } from '../../compiler/javascript.ts';
import { isFunction, parsedExpression } from '../../compiler/live/code.ts';
import { actionOf, listeningOf } from '../../compiler/live/handlers.ts';
import type { Template } from '../../compiler/template.ts';
import {
  type Attribute,
  type Call,
  type Code,
  type Each,
  type Element,
  isAwait,
  type Mixin,
  type Node,
  OWN_PREFIX,
  SLOT_PARAMETERS,
  type Slot,
} from '../../compiler/tree.ts';
import { allNodes } from '../../compiler/walk.ts';
import { ifSound } from '../../diagnostics/outcome.ts';
import { BIND, DEFAULT_SLOT, ON } from '../../html/names.ts';
import { writtenBy } from './controls.ts';
import type { Region, RegionRole } from './file.ts';

/** What a caller needs to know of a module. */
export interface Callee {
  readonly id: string;
  /** The names in its Attributes. */
  readonly declared: readonly string[];
  /** The names that have a type, from there or from its Defaults. */
  readonly typed: readonly string[];
  /** The code of its template's function. Asking for it takes that template into the program. */
  template(): string;
}

export class TypedScriptWriter extends VirtualScriptWriter {
  readonly regions: Region[] = [];
  readonly #template: Template;
  readonly #calleeOf: (name: string) => Callee | undefined;

  constructor(template: Template, calleeOf: (name: string) => Callee | undefined) {
    super(template.analysis satisfies VirtualScriptOptions);
    this.#template = template;
    this.#calleeOf = calleeOf;
  }

  protected override node(node: Exclude<Node, { kind: 'statement' | 'group' }>): void {
    switch (node.kind) {
      case 'element':
        this.#directives(node);
        super.node({ ...node, directives: [] });
        break;
      case 'each':
        this.#each(node);
        break;
      case 'eachOf': {
        // TypeScript objects to a `??` after a list that is written out.
        const mayLack = this.#template.kind === 'module' && tryExpression(node.list.code)?.type !== 'ArrayExpression';
        this.write('for (const ', node.item, ' of (', node.list, mayLack ? ') ?? [])' : '))');
        this.braces(node.body);
        break;
      }
      case 'mixin':
        if (!this.#template.analysis.unusedMixins.has(node)) this.#mixin(node);
        break;
      case 'mixinCall':
        this.#evaluate(node.name, ...node.attributes.map(({ value }) => value), ...node.spreads);
        this.write('v$print(', node.arguments, '\n); if (v$maybe())');
        this.braces(node.body);
        break;
      case 'call':
        if (isAwait(node)) this.#await(node);
        else this.#call(node);
        break;
      case 'slot':
        this.#slot(node);
        break;
      default:
        super.node(node);
    }
  }

  /** Code that the parser wrote is kept apart from the user's, so that no error is placed by it. */
  protected override write(...parts: (string | Code)[]): void {
    for (const part of parts) {
      if (typeof part === 'string') super.write(part);
      else if (part.standsFor) this.write(...part.standsFor);
      else if (part.code.includes(SLOT_PARAMETERS)) super.write(part.code);
      else if (!part.code.startsWith(`const ${OWN_PREFIX}`)) super.write(part);
    }
  }

  #each({ list, item, key, body, otherwise }: Each): void {
    // The list is read outside the loop, as in `each node in node.children`.
    this.write('{ const v$list = ', this.#template.kind === 'module' ? 'v$each(' : 'v$eachInView(');
    this.#region({ kind: 'list', value: list }, () => this.write(list));
    this.write('); for (let [', item, ...(key && key.code !== item.code ? [', ', key] : []), '] of v$list)');
    this.braces(body);
    this.write('if (v$maybe())');
    this.braces(otherwise);
    this.write('}');
  }

  #mixin({ parameters, body }: Mixin): void {
    this.#region({ kind: 'mixin' }, () => {
      this.write('v$mixin(function (', parameters, '\n) { var block = v$any, attributes = v$any;');
      this.body(body);
      this.write('});');
    });
  }

  #call(call: Call): void {
    const { target, attributes, spreads } = call;
    const callee = 'name' in target ? this.#calleeOf(target.name) : undefined;
    this.#directives(call);
    this.#region({ kind: 'call' }, () => {
      this.#evaluate(...('is' in target ? [target.is] : []), ...spreads);
      for (const { name, value } of attributes) {
        // The values of a repeated name are merged, and plain `check` has judged a literal by its whole rule.
        const isRepeated = attributes.filter((other) => other.name === name).length > 1;
        const isJudged = callee?.declared.includes(name) && constantOf(value);
        if (!callee?.typed.includes(name) || isRepeated || isJudged) this.#evaluate(value);
        else {
          const role = { kind: 'argument', value, name, module: 'name' in target ? target.name : '' } as const;
          this.#region(role, () => this.write(`v$arguments()[${quoted(callee.id)}][${quoted(name)}]`));
          this.write(' = (', value, ');');
        }
      }
    });
    this.#fills(call, (slot) => `v$fill(${callee?.template() ?? 'v$any'}, ${quoted(slot)})`);
  }

  #await(call: Call): void {
    // The value is read outside the content, as in `value=stats let:value="stats"`.
    this.write('{ const v$value = v$await(', call.attributes[0]?.value ?? 'v$any', '\n);');
    this.#fills(call, (slot) => (slot === DEFAULT_SLOT ? '{ value: v$value }' : 'v$any'));
    this.write('}');
  }

  /** `parametersOf` gives the code of what a slot passes. */
  #fills({ fills }: Call, parametersOf: (slot: string) => string): void {
    for (const { slot, parameters, body } of fills) {
      this.write('if (v$maybe()) {');
      if (parameters.length === 0) this.body(body);
      else {
        this.write(`const ${SLOT_PARAMETERS} = ${parametersOf(slot)};`);
        this.#region({ kind: 'call' }, () => this.body(body));
      }
      this.write('}');
    }
  }

  #slot({ name, attributes, spreads, body }: Slot): void {
    this.#evaluate(name, ...spreads);
    this.write(`if (v$maybe()) return v$slot(${typeof name === 'string' ? quoted(name) : 'null'}, {`);
    for (const attribute of attributes) this.write(propertyKey(attribute.name), ': (', attribute.value, '),');
    this.write(spreads.length > 0 ? '...v$any' : '', '}); if (v$maybe())');
    this.braces(body);
  }

  #directives(node: Element | Call): void {
    for (const directive of node.directives) {
      if (directive.name.startsWith(ON)) ifSound(() => this.#handler(directive, node));
      else if (!directive.name.startsWith(BIND)) this.#evaluate(directive.value);
      // On a module tag, a `bind:` is among the arguments too.
      else if (node.kind === 'element') this.#binding(directive, node);
    }
  }

  #binding({ name, value }: Attribute, node: Element): void {
    const written = writtenBy(node, name.slice(BIND.length));
    if (written) {
      this.write(`v$bind(/** @type {${written.type}} */ (v$any), `);
      this.#region({ kind: 'bound', value, written }, () => this.write(value));
      this.write('\n);');
    } else this.#evaluate(value);
  }

  #handler(directive: Attribute, node: Element | Call): void {
    const { value } = directive;
    const event = eventOf(directive, node);
    const written = parsedExpression(value);
    const isName = actionOf(directive) !== written;
    const switches = node.attributes.flatMap(({ name, value }) => (SWITCHES.includes(name) ? value : []));
    this.#region({ kind: 'handler', switches }, () => {
      this.write(`if (v$maybe()) { const event = ${event};`);
      if (isName) {
        this.write('v$listen(event, ');
        this.#region({ kind: 'listener', value }, () => this.write(value));
        this.write(');');
      } else this.write('(', value, isFunction(written.root) ? ')(event);' : ');');
      // What a handler assigns has not happened yet for the markup that follows it.
      this.write('throw 0; }');
    });
  }

  #evaluate(...values: (string | Code)[]): void {
    for (const value of values) if (typeof value !== 'string') this.write('v$print(', value, '\n);');
  }

  #region(role: RegionRole, write: () => void): void {
    const start = this.text.length;
    write();
    this.regions.push({ ...role, start, end: this.text.length });
  }
}

const SWITCHES = ['disabled', 'hidden', 'inert'];
const CONTROLS = ['input', 'select', 'textarea'];

/** Code whose type is that of a handler's `event`. */
function eventOf(directive: Attribute, node: Element | Call): string {
  const { type, flags } = listeningOf(directive);
  if (flags.has('window') || flags.has('outside')) return `v$pageEvent(${quoted(type)})`;
  const tag = node.kind === 'element' && typeof node.name === 'string' ? node.name : '';
  if (CONTROLS.includes(tag)) return `v$controlEvent(${quoted(type)}, ${quoted(tag)})`;
  // A module or a custom element may send an event of its own under a native name, such as `select`.
  const maySend = (inner: Node): boolean =>
    inner.kind === 'element'
      ? typeof inner.name !== 'string' || inner.name.includes('-')
      : ['call', 'slot', 'mixinCall', 'mixinBlock'].includes(inner.kind);
  return `${allNodes([node]).some(maySend) ? 'v$openEvent' : 'v$event'}(${quoted(type)}, ${quoted(tag)})`;
}

function quoted(text: string): string {
  return JSON.stringify(text);
}
