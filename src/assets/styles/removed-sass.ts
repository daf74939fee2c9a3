import type { Declaration } from 'postcss';
import type { Dimension, FunctionNode, Node } from 'postcss-value-parser';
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

const REMOVED_CALL = new RegExp(`(?<![\\w-])(${[...ADJUSTMENTS.keys(), ...CHANNELS.keys()].join('|')})\\(`, 'g');

export const SLASHED_GRID_PROPERTY = /^grid(-(area|row|column|template))?$/i;
/** What follows the slash in these may be a plain number. */
const TAKES_A_SLASH = /^(-\w+-)?(font|src|aspect-ratio|(border|mask-box)-image|mask-border)$/i;
/** What follows the slash in these is a length, so `4px / 2` can only be a division. */
const TAKES_A_SLASH_AND_LENGTH = /^(-\w+-)?(border-(.+-)?radius|background|mask|offset)$/i;
const TAKES_NO_SLASH =
  /^((translate|scale|rotate|skew|matrix)([xyz]|3d)?|perspective|minmax|repeat|fit-content|blur|drop-shadow|cubic-bezier|rect|polygon|circle|ellipse|.+-gradient)$/i;

/** Sass 2 takes what it removed for plain CSS, and prints it without a word. The browser then drops it. */
export function findRemovedSass(sheet: Sheet): Problem[] {
  const problems: Problem[] = [];
  sheet.root.walkAtRules('elseif', (rule) => {
    const message = 'Sass no longer knows `@elseif`, so this block never applies.';
    problems.push({ message, fix: ELSEIF_FIX, at: originOf(sheet, rule) });
  });
  sheet.root.walkAtRules(/^(media|container)$/i, (rule) => {
    if (dividesLength(valueParser()(rule.params).nodes)) {
      problems.push({ message: undivided(rule.params), fix: SLASH_FIX, at: narrow(originOf(sheet, rule), '/') });
    }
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

  let divides = dividesAtTop(declaration, value.nodes) || dividesUnits(value.nodes);
  const visit = (node: Node): void => {
    if (node.type === 'string' && wasInterpolated(node.value, sheet)) {
      for (const { index } of node.value.matchAll(REMOVED_CALL)) {
        const [call] = valueParser()(node.value.slice(index)).nodes;
        if (call) visit(call);
      }
    }
    if (node.type !== 'function') return;
    divides ||= TAKES_NO_SLASH.test(node.value) && (divisionsIn(node.nodes).length > 0 || dividesUnits(node.nodes));
    const replacement = replacementOf(node);
    if (replacement === undefined) return;
    const message = `Sass no longer has \`${node.value}()\`, and browsers ignore a declaration that holds it.`;
    report(`${node.value}(`, message, `Write \`${replacement}\`, after \`@use "sass:color";\`.`);
  };
  value.walk(visit);
  if (divides) report('/', undivided(declaration.value), SLASH_FIX);
  return problems;
}

function undivided(result: string): string {
  return `Sass no longer divides with \`/\`, so this became \`${result}\`.`;
}

/** Whether a call in a string was put there by `#{…}`, as for the colour of an inline SVG, and is not the user's text. */
function wasInterpolated(text: string, { sources }: Sheet): boolean {
  if (text.search(REMOVED_CALL) === -1 || sources.some((source) => source.text.includes(text))) return false;
  return sources.some((source) => source.text.includes('#{'));
}

function replacementOf({ value, nodes }: FunctionNode): string | undefined {
  // To Sass, `fade_in` and `fade-in` are one name.
  const name = value.replaceAll('_', '-');
  const comma = nodes.findIndex((node) => node.type === 'div' && node.value === ',');
  const space = CHANNELS.get(name);
  if (space && comma === -1) return `color.channel($color, "${name}", $space: ${space})`;
  const adjustment = ADJUSTMENTS.get(name);
  // With one argument, `saturate()` is the CSS filter.
  if (!adjustment || comma === -1) return undefined;
  return `color.adjust($color, ${adjustment}${valueParser().stringify(nodes.slice(comma + 1))})`;
}

function dividesAtTop({ variable, prop }: Declaration, nodes: readonly Node[]): boolean {
  if (variable || TAKES_A_SLASH.test(prop) || SLASHED_GRID_PROPERTY.test(prop)) return false;
  const divisions = divisionsIn(nodes);
  if (!TAKES_A_SLASH_AND_LENGTH.test(prop)) return divisions.length > 0;
  return divisions.some(([, divisor]) => divisor.unit === '' && Number(divisor.number) !== 0);
}

/** `$size / 16px * 1rem` becomes `24px / calc(16px * 1rem)`, and no property takes such a product of two units. */
function dividesUnits(nodes: readonly Node[]): boolean {
  const hasUnit = (node: Node | undefined): boolean =>
    node?.type === 'word' && Boolean(Object(valueParser().unit(node.value)).unit);
  const isProduct = (node: Node | undefined): boolean => {
    if (node?.type !== 'function' || node.value !== 'calc') return false;
    const [first, operator, second] = node.nodes.filter(({ type }) => type !== 'space');
    return hasUnit(first) && operator?.value === '*' && hasUnit(second);
  };
  return operandsIn(nodes).flat().some(isProduct);
}

/** In a query, a slash between plain numbers is a ratio, and one in `calc()` is the browser's to work out. */
function dividesLength(nodes: readonly Node[]): boolean {
  return (
    divisionsIn(nodes).some(([dividend]) => dividend.unit !== '') ||
    nodes.some((node) => node.type === 'function' && node.value === '' && dividesLength(node.nodes))
  );
}

/** The numbers on both sides of each slash that stands between two. */
function divisionsIn(nodes: readonly Node[]): [dividend: Dimension, divisor: Dimension][] {
  const numberOf = (node: Node | undefined): Dimension | false =>
    node?.type === 'word' && valueParser().unit(node.value);
  return operandsIn(nodes).flatMap((operands) => {
    const [dividend, divisor] = operands.map(numberOf);
    return dividend && divisor ? [[dividend, divisor]] : [];
  });
}

/** What stands on both sides of each slash. After a function, the parser keeps the space before a slash as a node. */
function operandsIn(nodes: readonly Node[]): (Node | undefined)[][] {
  const parts = nodes.filter(({ type }) => type !== 'space');
  return parts.flatMap(({ type, value }, index) =>
    type === 'div' && value === '/' ? [[parts[index - 1], parts[index + 1]]] : [],
  );
}
