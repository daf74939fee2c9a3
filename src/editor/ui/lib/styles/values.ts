import parseValue from 'postcss-value-parser';

const FINE_UNITS = new Set(['rem', 'em', 'fr']);

/** Steps the number at the caret, or else the first. A value that Sass computes is left alone. */
export function stepped(property: string, text: string, by: number, caret: number): string | undefined {
  if (text.includes('$') || text.includes('#{')) return undefined;
  const numbers = parseValue(text).nodes.filter((node) => node.type === 'word' && parseValue.unit(node.value));
  const node = numbers.find(({ sourceEndIndex }) => caret <= sourceEndIndex) ?? numbers.at(-1);
  const dimension = node && parseValue.unit(node.value);
  if (!node || !dimension) return undefined;

  const isBare = property === 'font-weight' || property === 'line-height';
  const unit = dimension.unit || (isBare ? '' : 'px');
  const size = property === 'font-weight' ? 100 : FINE_UNITS.has(unit) || unit === '' ? 0.1 : 1;
  const number = +(Number(dimension.number) + by * size).toFixed(4);
  if (number < 0 && !property.startsWith('margin') && property !== 'letter-spacing') return undefined;
  return `${text.slice(0, node.sourceIndex)}${number}${unit}${text.slice(node.sourceEndIndex)}`;
}

/** Bare numbers are pixels, as in any design tool, unless the property takes them as they are. */
export function withUnits(property: string, text: string): string {
  if (CSS.supports(property, text)) return text;
  const parsed = parseValue(text);
  for (const node of parsed.nodes) if (node.type === 'word' && Number(node.value)) node.value += 'px';
  return CSS.supports(property, `${parsed}`) ? `${parsed}` : text;
}

/** Whether the browser would drop this CSS. Another vendor's properties and words are taken on trust. */
export function isMistaken(property: string, css: string): boolean {
  const value = css.replace(/!\s*important$/i, '').trim();
  if (value === '' || !CSS.supports(property, 'inherit') || CSS.supports(property, value)) return false;
  return !parseValue(value).nodes.some(({ type, value: word }) => type !== 'string' && /^-[a-z]+-/.test(word));
}

/** Top, right, bottom and left, from a value such as `0 1rem`. None if only Sass or the browser can tell. */
export function sidesIn(shorthand: string | undefined): string[] | undefined {
  const parts = parseValue(shorthand ?? '').nodes.filter(({ type }) => type !== 'space');
  const isPlain = parts.every(({ type, value }) => type === 'word' && (value === 'auto' || parseValue.unit(value)));
  const [top, right = top, bottom = top, left = right] = parts.map(({ value }) => value);
  return isPlain && top && right && bottom && left ? [top, right, bottom, left] : undefined;
}

/** The shortest value for four sides. */
export function shorthandOf([top, right, bottom, left]: readonly string[]): string {
  const parts = left !== right ? [top, right, bottom, left] : top !== bottom ? [top, right, bottom] : [top, right];
  return parts.length === 2 && top === right ? `${top}` : parts.join(' ');
}

export const hasImage = (value: string): boolean =>
  parseValue(value).nodes.some((node) => node.type === 'function' && /url|gradient|image/i.test(node.value));

/** The browser's colour picker takes only `#rrggbb`. Painting converts every other form. */
export function hexOf(color: string): string {
  const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  if (!context) return '#000000';
  context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  const channels = [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

/** The browser takes any `var()` or `url()` on trust, so those do not count. */
export const isColor = (value: string): boolean => !/var\(|url\(/i.test(value) && CSS.supports('color', value);
