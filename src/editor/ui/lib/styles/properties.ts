/** A CSS property that has a control. */
export interface Property {
  readonly name: string;
  readonly label: string;
  /** Values to suggest. */
  readonly keywords?: readonly string[];
  /** The usual values, which have a button each. */
  readonly segments?: readonly { readonly value: string; readonly label: string; readonly icon?: string }[];
  readonly isColor?: boolean;
  /** Whether its control takes a whole line. */
  readonly isWide?: boolean;
  /** The values of `display` for which it has an effect. */
  readonly needs?: readonly string[];
}

export interface PropertyGroup {
  readonly title: string;
  readonly properties: readonly Property[];
}

const property = (name: string, label: string, keywords = '', more: Partial<Property> = {}): Property => ({
  name,
  label,
  keywords: keywords.split(', ').filter(Boolean),
  ...more,
});
const color = (name: string, label: string): Property =>
  property(name, label, 'transparent, currentColor, inherit', { isColor: true, isWide: true });

const DISPLAYS = ['Block', 'Flex', 'Grid', 'None'].map((label) => ({ value: label.toLowerCase(), label }));
const DIRECTIONS = [
  { value: 'row', label: 'Row', icon: 'arrow-right' },
  { value: 'column', label: 'Column', icon: 'arrow-down' },
];
const ALIGNMENTS = ['left', 'center', 'right', 'justify'].map((value) => ({
  value,
  label: value,
  icon: `align-${value}`,
}));
const FLEX = { needs: ['flex'] };
const FLEX_OR_GRID = { needs: ['flex', 'grid'] };
const COLUMNS = '1fr 1fr, repeat(3, 1fr), auto 1fr, repeat(auto-fill, minmax(12rem, 1fr))';
const SIZES = 'auto, 100%, fit-content, min-content, max-content';

export const SPACING = 'Spacing';
/** The group of the properties that have no place in another. */
export const OTHER = 'Other';

export const GROUPS: readonly PropertyGroup[] = [
  {
    title: 'Layout',
    properties: [
      property('display', 'Display', 'block, flex, grid, inline, inline-block, inline-flex, none', {
        segments: DISPLAYS,
      }),
      property('flex-direction', 'Direction', 'row, column, row-reverse, column-reverse', {
        ...FLEX,
        segments: DIRECTIONS,
      }),
      property('grid-template-columns', 'Columns', COLUMNS, { needs: ['grid'], isWide: true }),
      property('justify-content', 'Justify', 'start, center, end, space-between, space-around', FLEX_OR_GRID),
      property('align-items', 'Align', 'stretch, start, center, end, baseline', FLEX_OR_GRID),
      property('gap', 'Gap', '', FLEX_OR_GRID),
      property('flex-wrap', 'Wrap', 'nowrap, wrap', FLEX),
    ],
  },
  { title: SPACING, properties: [property('margin', 'Margin', '0, 0 auto'), property('padding', 'Padding')] },
  {
    title: 'Colour',
    properties: [color('color', 'Text colour'), color('background-color', 'Background')],
  },
  {
    title: 'Type',
    properties: [
      property('font-family', 'Font', 'inherit, system-ui, serif, sans-serif, monospace', { isWide: true }),
      property('font-size', 'Font size'),
      property('font-weight', 'Weight', '300, 400, 500, 600, 700, 800'),
      property('line-height', 'Line height'),
      property('letter-spacing', 'Letter spacing'),
      property('text-align', 'Text align', 'start, center, end, justify', { segments: ALIGNMENTS }),
      property('text-transform', 'Case', 'none, uppercase, lowercase, capitalize'),
      property('font-style', 'Slant', 'normal, italic'),
    ],
  },
  {
    title: 'Size',
    properties: [
      property('width', 'Width', SIZES),
      property('height', 'Height', SIZES),
      property('min-width', 'Min width', SIZES),
      property('min-height', 'Min height', SIZES),
      property('max-width', 'Max width', 'none, 100%'),
      property('max-height', 'Max height', 'none, 100%'),
    ],
  },
  {
    title: 'Border',
    properties: [
      property('border', 'Border', '1px solid, none', { isWide: true }),
      property('border-width', 'Border width'),
      property('border-style', 'Border style', 'solid, dashed, dotted, none'),
      color('border-color', 'Border colour'),
      property('border-radius', 'Radius', '0, 50%'),
      property('box-shadow', 'Shadow', 'none'),
    ],
  },
];

export const SIDES = ['top', 'right', 'bottom', 'left'];

export const sidesOf = (box: string): Property[] =>
  SIDES.map((side) => property(`${box}-${side}`, `${box === 'margin' ? 'Margin' : 'Padding'} ${side}`));

export const PROPERTY_NAMES = [
  ...GROUPS.flatMap(({ properties }) => properties),
  ...sidesOf('margin'),
  ...sidesOf('padding'),
].map(({ name }) => name);
