import type { Identifier } from 'acorn';
import { build } from '../assets/esbuild/build.ts';
import { replace } from '../compiler/client/expressions.ts';
import { splices } from '../compiler/client/splices.ts';
import { parseProgram } from '../compiler/javascript.ts';
import { parsedProgram } from '../compiler/live/code.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';

// Templates are sloppy JavaScript, as in Pug. A build is an ES module, and so is strict.

/** These are names in a template, as in `each package in packages`, and reserved in a module. */
const RESERVED = 'await eval implements interface let package private protected public static yield'.split(' ');

export interface FunctionSource {
  /** A function expression. */
  readonly code: string;
  /** Where its template starts. */
  readonly at: Position;
}

/** The functions as one array literal that means the same in a module. Names stay, for the sake of error messages. */
export function strictList(functions: readonly FunctionSource[]): string {
  const codes = functions.map(withoutReservedNames);
  const contents = `v$list([\n${codes.join(',\n')}\n]);`;
  const { code, errors } = build({ stdin: { contents }, format: 'esm', minifyWhitespace: true, legalComments: 'none' });
  const [error] = errors;
  if (!error) return code.trim().slice('v$list('.length, -');'.length);

  // The list opens on a line of its own.
  const owners = codes.flatMap((one, index) => one.split('\n').map(() => functions[index]));
  throw new VengeanceError('NOT_BUILDABLE', {
    message: `This template has code that a build cannot hold: ${error.text}.`,
    fix: `A build runs in strict mode. Rewrite: ${error.location?.lineText.trim().slice(0, 200)}`,
    at: owners[(error.location?.line ?? 0) - 2]?.at,
  });
}

function withoutReservedNames({ code }: FunctionSource): string {
  const source = `(${code})`;
  if (!RESERVED.some((word) => word !== 'let' && code.includes(word))) return source;
  const parsed = parsedProgram({ code: source } as never, parseProgram(source));
  const text = splices(source);
  const isReserved = ({ name }: Identifier): boolean => RESERVED.includes(name);
  for (const name of [...parsed.names.keys()].filter(isReserved)) replace(text, parsed, name, `v$${name.name}Name`);
  return `${text}`;
}
