import type Postcss from 'postcss';
import type SelectorParser from 'postcss-selector-parser';
import type ValueParser from 'postcss-value-parser';
import { lazy } from '../../files/lazy.ts';

// PostCSS prints what it was not asked to change as it was written, so hacks and syntax newer than it come through.
export const postcss = lazy<typeof Postcss>('postcss');
export const selectorParser = lazy<typeof SelectorParser>('postcss-selector-parser');
export const valueParser = lazy<typeof ValueParser>('postcss-value-parser');
