import walk from 'pug-walk';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { lazy } from '../../files/lazy.ts';
import type { PugBlock, PugNode } from './pug-tree.ts';
import type { PugOptions } from './settings.ts';
import type { Sources } from './sources.ts';

const pugFilters = lazy<{ handleFilters(node: PugNode, ...options: unknown[]): void }>('pug-filters');
const stockPug = lazy<{ filters: object }>('pug');

/** Turns each filter into its text. They run one by one, so that a failure has a position. */
export function applyFilters(tree: PugBlock, options: PugOptions, sources: Sources): void {
  const apply = (node: PugNode): void => {
    if (node.type !== 'Filter' && !(node.type === 'RawInclude' && node.filters.length > 0)) return;
    // Apps also register filters on `require('pug').filters`.
    const filters = { ...stockPug().filters, ...options.filters };
    try {
      pugFilters().handleFilters(node, filters, options.filterOptions, options.filterAliases);
    } catch (cause) {
      const { code, msg } = Object(cause);
      throw new VengeanceError('FILTER_ERROR', {
        message: msg ?? `The filter failed: ${messageOf(cause)}`,
        fix:
          code === 'PUG:UNKNOWN_FILTER'
            ? (didYouMean(/":(.*)"/.exec(msg)?.[1] ?? '', Object.keys(filters)) ??
              'Install its `jstransformer-` package, or pass it in `pug: { filters }`.')
            : 'Correct the text or the options that the filter is given.',
        at: sources.position(node),
        cause,
      });
    }
  };
  walk(tree, apply, { includeDependencies: true });
}
