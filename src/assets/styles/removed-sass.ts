import type { Declaration } from 'postcss';
import type { FunctionNode, Node } from 'postcss-value-parser';
import type { Problem } from '../../diagnostics/error.ts';
import { valueParser } from './postcss.ts';
import { narrow, originOf, originOfValue, type Sheet } from './sheet.ts';

export const SLASH_FIX = 'Write `calc($a / 2)`, or `math.div($a, 2)` after `@use "sass:math";`.';
export const ELSEIF_FIX = 'Write `@else if` in place of `@elseif`.';

/** Each removed function, and the argument of `color.adjust` that does its work. */
const ADJUSTMENTS = new Map([
  ['lighten', '$lightness: '],
  ['darken', '$lightness: -'],
  ['saturate', '$saturation: '],
  ['desaturate', '$saturation: -'],
  ['adjust-hue', '$hue: '],
  ['opacify', '$alpha: '],
  ['fade-in', '$alpha: '],
  ['transparentize', '$alpha: -'],
  ['fade-out', '$alpha: -'],
]);

/** Each removed function that read a channel, and that channel's colour space. */
const CHANNELS = new Map([
  ['red', 'rgb'],
  ['green', 'rgb'],
  ['blue', 'rgb'],
  ['hue', 'hsl'],
  ['saturation', 'hsl'],
  ['lightness', 'hsl'],
]);

const TAKES_A_SLASH =
  /^(-\w+-)?(font|src|grid(-.+)?|aspect-ratio|border-(.+-)?radius|(border|mask-box)-image|background|mask(-border)?|offset)$/;
const TAKES_NO_SLASH = /^((translate|scale|rotate|skew)([xyz]|3d)?|minmax|repeat|blur|drop-shadow|.+-gradient)$/i;

/** Sass 2 takes what it removed for plain CSS, and prints it without a word. The browser then drops it. */
export function findRemovedSass(sheet: Sheet): Problem[] {
  const problems: Problem[] = [];
  sheet.root.walkAtRules('elseif', (rule) => {
    const message = 'Sass no longer knows `@elseif`, so this block never applies.';
    problems.push({ message, fix: ELSEIF_FIX, at: originOf(sheet, rule) });
  });
  sheet.root.walkDecls((declaration) => {
    if (/[(/]/.test(declaration.value)) problems.push(...problemsOf(declaration, sheet));
  });
  return problems;
}

function problemsOf(declaration: Declaration, sheet: Sheet): Problem[] {
  const value = valueParser()(declaration.value);
  const problems: Problem[] = [];
  const report = (text: string, message: string, fix: string): void => {
    problems.push({ message, fix, at: narrow(originOfValue(sheet, declaration), text) });
  };

  let divides = !declaration.variable && !TAKES_A_SLASH.test(declaration.prop) && hasDivision(value.nodes);
  value.walk((node) => {
    if (node.type !== 'function') return;
    divides ||= TAKES_NO_SLASH.test(node.value) && hasDivision(node.nodes);
    const replacement = replacementOf(node);
    if (replacement === undefined) return;
    const message = `Sass no longer has \`${node.value}()\`, and browsers ignore a declaration that holds it.`;
    report(`${node.value}(`, message, `Write \`${replacement}\`, after \`@use "sass:color";\`.`);
  });
  if (divides) {
    report('/', `Sass no longer divides with \`/\`, so this became \`${declaration.value}\`.`, SLASH_FIX);
  }
  return problems;
}

function replacementOf({ value: name, nodes }: FunctionNode): string | undefined {
  const comma = nodes.findIndex((node) => node.type === 'div' && node.value === ',');
  const space = CHANNELS.get(name);
  if (space && comma === -1) return `color.channel($color, "${name}", $space: ${space})`;
  const adjustment = ADJUSTMENTS.get(name);
  // With one argument, `saturate()` is the CSS filter.
  if (!adjustment || comma === -1) return undefined;
  return `color.adjust($color, ${adjustment}${valueParser().stringify(nodes.slice(comma + 1))})`;
}

function hasDivision(nodes: readonly Node[]): boolean {
  const isNumber = (node: Node | undefined): boolean => node?.type === 'word' && !!valueParser().unit(node.value);
  return nodes.some(
    (node, index) =>
      node.type === 'div' && node.value === '/' && isNumber(nodes[index - 1]) && isNumber(nodes[index + 1]),
  );
}
