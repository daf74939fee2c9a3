import type { AnyNode } from 'acorn';
import { full } from 'acorn-walk';
import type { Parsed } from '../live/code.ts';
import type { BrowserCode, Substitute } from '../live/site.ts';
import { runtime } from './runtime-name.ts';
import { type Splices, splices } from './splices.ts';

/** The names that generated code gives to a site's marker, its values from the server, and its scope. */
export const MARK = 'v$mark';
export const VALUES = 'v$values';
export const SCOPE = 'v$scope';
export const INSTANCE = 'v$instance';

/** Gives the code by which an expression reaches the variables outside it. */
export interface Naming {
  /** A variable of a plain or a shared fence. */
  scriptVariable(name: string): string;
  variable?(name: string): string | undefined;
}

/** An expression as the browser runs it. */
export function expression({ parsed, substitutes, mayLack = [] }: BrowserCode, naming: Naming): string {
  const text = splices(parsed.source.code);
  for (const { name, start, end } of mayLack)
    text.update(start, end, `(typeof ${name} === 'undefined' ? void 0 : ${name})`);
  for (const [node, substitute] of substitutes) {
    const code = substituteCode(substitute, naming);
    if (!('unless' in substitute)) replace(text, parsed, node, code);
    else {
      // A later substitute that starts at the same offset lies within this one, so this text must stay ahead of it.
      text.appendRight(node.start, `${shorthandKey(parsed, node)}(${VALUES}[${substitute.unless}] ? ${code} : `);
      text.appendLeft(node.end, ')');
    }
    if (mayEndEarly(node)) keepOptional(text, parsed, node);
  }
  keepStatementsApart(text, parsed);
  return `(${text}${parsed.source.code.includes('//') ? '\n' : ''})`;
}

export function replace(text: Splices, parsed: Parsed, node: AnyNode, code: string): void {
  text.update(node.start, node.end, shorthandKey(parsed, node) + code);
}

/**
 * Adds the semicolons that a block leaves out. A name may have become code in brackets, which would continue the line
 * before it.
 */
function keepStatementsApart(text: Splices, { root, source }: Parsed): void {
  full(root, (node) => {
    const statements = node.type === 'BlockStatement' ? node.body : node.type === 'SwitchCase' ? node.consequent : [];
    for (const { end } of statements.slice(0, -1)) if (source.code[end - 1] !== ';') text.appendLeft(end, ';');
  });
}

function mayEndEarly(node: AnyNode): boolean {
  if (node.type !== 'MemberExpression' && node.type !== 'CallExpression') return false;
  return node.optional || mayEndEarly(node.type === 'MemberExpression' ? node.object : node.callee);
}

/** In `user?.rows.at($.index)` the server computes `user?.rows`, and the rest must still be skipped with no user. */
function keepOptional(text: Splices, { root }: Parsed, start: AnyNode): void {
  full(root, (member) => {
    if (member.type !== 'MemberExpression' || member.object !== start || member.optional) return;
    if (member.computed) text.appendLeft(start.end, '?.');
    else text.update(start.end, member.property.start, '?.');
  });
}

/** In `{ todo }` the name is a key too, and must stay one. */
function shorthandKey({ root }: Parsed, node: AnyNode): string {
  let key = '';
  if (node.type !== 'Identifier') return key;
  full(root, (owner) => {
    const parts = owner.type === 'ObjectExpression' || owner.type === 'ObjectPattern' ? owner.properties : [];
    if (parts.some((part) => part.type === 'Property' && part.shorthand && part.start === node.start))
      key = `${node.name}: `;
  });
  return key;
}

function substituteCode(substitute: Substitute, naming: Naming): string {
  if ('value' in substitute) {
    const value = `${VALUES}[${substitute.value}]`;
    return `${runtime('observable')}(${substitute.mayFail ? `${runtime('sent')}(${value})` : value})`;
  }
  if ('variable' in substitute) return naming.variable?.(substitute.variable) ?? `${SCOPE}.${substitute.variable}()`;
  if ('argument' in substitute) return `$[${JSON.stringify(substitute.argument)}]`;
  if ('parameter' in substitute) return `${SCOPE}.parameters[${JSON.stringify(substitute.parameter)}]?.()`;
  if ('passed' in substitute) return 'true';
  if ('scriptVariable' in substitute) return naming.scriptVariable(substitute.scriptVariable);
  return `${runtime('firstElement')}(${INSTANCE}.mark)`;
}
