import { describe } from '../diagnostics/error.ts';
import type { DataNode, ScalarNode } from './syntax/tree.ts';

/** A generated file may write thousands of numbers as `1.0`. */
const MOST_WARNINGS = 20;

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(e[+-]?\d+)?$/i;

/** Warns of each number that would be printed without some of its digits or its sign, as `01234` is printed `1234`. */
export function lossyNumberWarnings(root: DataNode): string[] {
  // A set, since every alias of a YAML value is the same node.
  const lossy = [...new Set(scalarsIn(root))].filter(
    ({ value, written }) => typeof value === 'number' && written !== undefined && isLossy(written, value),
  );
  const warnings = lossy.slice(0, MOST_WARNINGS).map(({ value, written, at }) =>
    describe({
      message: `\`${written}\` is read as a number, and will be printed as \`${value}\`.`,
      fix: `To keep it as it is written, put it in quotes: \`"${written}"\`.`,
      at,
    }),
  );
  const next = lossy[MOST_WARNINGS];
  if (!next) return warnings;
  const message = `From here on, numbers lose digits or a sign in ${lossy.length - MOST_WARNINGS} more of the values.`;
  return [...warnings, describe({ message, at: next.at })];
}

function scalarsIn(node: DataNode): ScalarNode[] {
  if (node.kind === 'scalar') return [node];
  return (node.kind === 'list' ? node.items : node.entries.map(({ value }) => value)).flatMap(scalarsIn);
}

function isLossy(written: string, value: number): boolean {
  const decimal = DECIMAL.exec(written);
  // Whoever writes `0xff` or `1.50e3` means a number, so those are reported only if their value is rounded.
  if (!decimal) return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  const [, sign, whole = '', fraction = '', exponent] = decimal;
  const losesSign = sign === '+' || (sign === '-' && value === 0);
  const losesZeros = /^0\d/.test(whole) || (!exponent && fraction.endsWith('0'));
  const [printed = ''] = Math.abs(value).toExponential().split('e');
  return losesSign || losesZeros || significant(whole + fraction) !== significant(printed);
}

/** The digits of a number, from the first that is not zero to the last. */
function significant(text: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(text.replace('.', ''))?.[0] ?? '';
}
