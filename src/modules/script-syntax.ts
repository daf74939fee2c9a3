import { type AnyNode, type Options, Parser, type Program } from 'acorn';
import { messageOf } from '../diagnostics/error.ts';
import { lazy } from '../files/lazy.ts';

type TypeScript = { tsPlugin(options: { jsx: boolean }): Parameters<typeof Parser.extend>[0] };
const typeScript = lazy<TypeScript>('@sveltejs/acorn-typescript');

/** Where and why a script does not parse. Lines count from 1, and columns from 0. */
export interface SyntaxFault {
  readonly message: string;
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

export type ScriptSyntax = { program: Program; fault?: undefined } | { program?: undefined; fault: SyntaxFault };

/** Parses a script fence, or a file that one imports. `language` is an extension without its dot, such as `tsx`. */
export function parseScriptText(text: string, language: string, options: Partial<Options> = {}): ScriptSyntax {
  const withPlugin = (): ScriptSyntax =>
    parse(Parser.extend(typeScript().tsPlugin({ jsx: language.endsWith('x') })), text, options);
  if (!/^[cm]?js$/.test(language)) return withPlugin();
  const plain = parse(Parser, text, options);
  // Acorn knows no decorators. Its TypeScript plugin does, so that takes over where Acorn stops at one.
  const stopsAtDecorator =
    plain.fault &&
    (text[plain.fault.offset] === '@' || text.slice(0, plain.fault.offset).trimEnd().endsWith('accessor'));
  return stopsAtDecorator ? withPlugin() : plain;
}

function parse(parser: typeof Parser, text: string, options: Partial<Options>): ScriptSyntax {
  try {
    return {
      program: parser.parse(text, { ecmaVersion: 'latest', sourceType: 'module', locations: true, ...options }),
    };
  } catch (cause) {
    const { pos: offset = 0, loc: { line = 1, column = 0 } = {} } = Object(cause);
    return { fault: { message: `${messageOf(cause).replace(/\.? \(\d+:\d+\)$/, '')}.`, offset, line, column } };
  }
}

/** Every node of a tree. Unlike Acorn's walkers, this needs no knowledge of types, JSX or decorators. */
export function everyNode(root: AnyNode): AnyNode[] {
  const nodes = new Set([root]);
  for (const node of nodes) {
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') nodes.add(child);
  }
  return [...nodes];
}
