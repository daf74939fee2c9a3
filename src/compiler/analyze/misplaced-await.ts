// A template is synchronous, so `await` is a plain name in it. This finds the places where the keyword was meant.

import { VengeanceError } from '../../diagnostics/error.ts';
import { type Position, positionAt } from '../../diagnostics/position.ts';
import type { Body } from '../tree.ts';
import { allNodes } from '../walk.ts';
import type { Reference } from './scopes.ts';
import type { VirtualScript } from './virtual-script.ts';

/** The parser stops at the operand of an `await`, or at the word itself in `for await`. */
export function explainingAwait<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    const isSyntax = error instanceof VengeanceError && ['PUG_SYNTAX', 'JS_SYNTAX'].includes(error.code);
    const at = isSyntax ? VengeanceError.problemOf(error).at : undefined;
    if (!at) throw error;
    const line = lineOf(at);
    const before = /(?<![\w$.])await\s+$/.exec(line.slice(0, at.column - 1));
    if (before) throw misplacedAwait({ ...at, column: before.index + 1 });
    throw /^await\s*\(/.test(line.slice(at.column - 1)) ? misplacedAwait(at) : error;
  }
}

/** Two forms do parse: `await (x)` as a call, and `a(href=await x)` as two attributes. */
export function refuseParsedAwait(body: Body, free: readonly Reference[], { segments }: VirtualScript): void {
  const called = free.find(({ node, parent }) => node.name === 'await' && Object(parent).callee === node)?.node;
  const segment = called && segments.findLast(({ offset }) => offset <= called.start);
  if (segment)
    throw misplacedAwait(
      positionAt({ text: segment.source.code, start: segment.source.at }, called.start - segment.offset),
    );
  for (const node of allNodes(body)) {
    const attributes = 'attributes' in node ? node.attributes : [];
    const split = attributes.find(({ value }, index) => value.code === 'await' && attributes[index + 1]?.isBare);
    if (split) throw misplacedAwait(split.value.at);
  }
}

function misplacedAwait(at: Position): VengeanceError {
  return new VengeanceError('JS_SYNTAX', {
    message: 'A template cannot `await`.',
    fix:
      "Await it in a module's `js server` fence, whose declarations the template sees, or in the route. " +
      'For a promise among the locals, write `m.await(value=promise let:value="name")` around the markup that needs it.',
    at,
  });
}

function lineOf({ file, line }: Position): string {
  return file.text.split('\n')[line - 1] ?? '';
}
