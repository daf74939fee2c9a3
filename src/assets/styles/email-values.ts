import type { Root } from 'postcss';
import type { FunctionNode, Node } from 'postcss-value-parser';
import { build } from '../esbuild/build.ts';
import { postcss, valueParser } from './postcss.ts';

const COLOR_FUNCTION = /^(?:(?:ok)?l(?:ab|ch)|hwb|color|rgba?|hsla?)$/i;
const HEX_WITH_ALPHA = /^#(?:[\da-f]{4}){1,2}$/i;
const OLD_COLORS = { 'color-functions': false, 'modern-rgb-hsl': false, 'hex-rgba': false, hwb: false };

/** Writes each value on one line, with colours in the old notations, which are all that many mail programs read. */
export function lowerValues(root: Root): void {
  const colors = new Set<string>();
  replaceColors(root, (color) => void colors.add(color));
  const lowered = lowerColors([...colors]);
  replaceColors(root, (color) => lowered.get(color));
  root.walkDecls((declaration) => {
    declaration.value = declaration.value.replace(/\s*\n\s*/g, ' ').trim();
  });
}

/** Rewrites what the inliner would misread. */
export function fitValuesToInliner(root: Root): void {
  root.walkDecls((declaration) => {
    // `initial` leaves a variable with no value, so that a fallback counts. The inliner would copy the word.
    if (declaration.variable && declaration.value === 'initial') declaration.remove();
    // It turns every `"` into `'`, even within a string. And what it prints is later cut at each `; `.
    const value = valueParser()(declaration.value).walk((node) => {
      if (node.type !== 'string') return;
      node.value = node.value.replace(/\\?(['"]|;(?= ))|\\./g, (all, sign) => (sign ? escaped(sign) : all));
    });
    declaration.value = value.toString();
  });
}

function escaped(character: string): string {
  return `\\${character.charCodeAt(0).toString(16)} `;
}

function replaceColors(root: Root, replace: (color: string) => string | undefined): void {
  root.walkDecls((declaration) => {
    const { nodes } = valueParser()(declaration.value);
    declaration.value = valueParser().stringify(nodes, (node) => {
      if (node.type === 'function' && node.value.toLowerCase() === 'url') return valueParser().stringify(node);
      return isNewColor(node) ? replace(valueParser().stringify(node)) : undefined;
    });
  });
}

function isNewColor(node: Node): boolean {
  if (node.type === 'word') return HEX_WITH_ALPHA.test(node.value);
  return node.type === 'function' && COLOR_FUNCTION.test(node.value) && !hasCommas(node);
}

function hasCommas({ nodes }: FunctionNode): boolean {
  return nodes.some(({ type, value }) => type === 'div' && value === ',');
}

/** esbuild leaves variables and shorthands as they are, so it gets each colour in a rule of its own. */
function lowerColors(colors: readonly string[]): Map<string, string> {
  const lowered = new Map<string, string>();
  if (colors.length === 0) return lowered;
  const contents = colors.map((color, index) => `.c${index} { color: ${color} }`).join('\n');
  const { code } = build({ stdin: { contents, loader: 'css' }, supported: OLD_COLORS });
  postcss()
    .parse(code)
    .walkRules(({ selector, first }) => {
      // A colour outside sRGB is followed by its exact form, for the browsers that know it.
      if (first?.type === 'decl') lowered.set(colors[Number(selector.slice('.c'.length))] as string, first.value);
    });
  return lowered;
}
