import type { Program } from 'acorn';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { type Position, positionAt } from '../../diagnostics/position.ts';
import { bracketBalance, parseProgram } from '../javascript.ts';
import type { Body, Mixin, Statement } from '../tree.ts';
import { allNodes, ofKind } from '../walk.ts';
import { type VirtualScript, writeVirtualScript } from './virtual-script.ts';

export interface ParsedVirtualScript {
  readonly script: VirtualScript;
  readonly program: Program;
  readonly joined: boolean;
}

/** Parses all of a template's JavaScript, or says where it is wrong. */
export function parseVirtualScript(body: Body, unusedMixins: ReadonlySet<Mixin>): ParsedVirtualScript {
  const failures: { failed: VirtualScript; error: unknown; segment: number }[] = [];
  for (const joined of [false, true]) {
    const written = writeVirtualScript(body, { joined, unusedMixins });
    try {
      return { script: written, program: parseProgram(written.text), joined };
    } catch (error) {
      const segment = written.segments.findLastIndex(({ offset }) => offset <= Object(error).pos);
      failures.push({ failed: written, error, segment });
    }
  }
  // Both readings failed. The one that got further is likelier to be what the author meant.
  const { failed, error, segment } = failures.reduce((best, next) => (next.segment > best.segment ? next : best));
  const culprit = failed.segments[segment];
  const offset = Object(error).pos - (culprit?.offset ?? 0);
  const isWithin = culprit !== undefined && offset < culprit.source.code.length;
  const unbalanced = unbalancedStatement(ofKind(allNodes(body), 'statement'));

  if (unbalanced && !(isWithin && unbalanced.opens)) {
    throw new VengeanceError('JS_SYNTAX', {
      message: unbalanced.opens
        ? 'A bracket that opens here is never closed.'
        : 'This closes a bracket that is not open.',
      fix: 'Match the brackets. For code of several lines, indent it under a bare `-`.',
      at: unbalanced.at,
      cause: error,
    });
  }
  const source = culprit?.source;
  throw new VengeanceError('JS_SYNTAX', {
    message: `${messageOf(error).replace(/ \(\d+:\d+\)$/, '')} in this JavaScript.`,
    fix: 'Correct the code. For code of several lines, indent it under a bare `-`.',
    at: source && positionAt({ text: source.code, start: source.at }, Math.min(offset, source.code.length)),
    cause: error,
  });
}

function unbalancedStatement(statements: Statement[]): { at: Position; opens: boolean } | undefined {
  const open: Position[] = [];
  for (const { code, at, complete } of statements) {
    const balance = complete ? 0 : bracketBalance(code);
    if (open.length + balance < 0) return { at, opens: false };
    if (balance < 0) open.splice(balance);
    for (let count = 0; count < balance; count++) open.push(at);
  }
  const at = open.at(-1);
  return at && { at, opens: true };
}
