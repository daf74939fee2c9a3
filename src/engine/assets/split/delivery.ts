import { areStyles, chunkName } from '../../../assets/split/chunk.ts';
import { NEEDS_PREFIX, RELEASE_PREFIX } from '../../../html/chunk-format.ts';
import { type AssetSet, inlineCss, inlineJs } from '../asset-set.ts';
import { type BundleMember, hashesOf } from '../bundle-file.ts';
import { type Delivery, inline, type LinkedChunk } from '../tags.ts';
import type { ChunkSet } from './chunk-set.ts';

/** A page's tags where assets are split: chunks of the first set that has all of it, and inline code for what none has. */
export function splitDelivery(own: AssetSet, sets: readonly [ChunkSet, ...ChunkSet[]], dev: boolean): Delivery {
  const isIn = ({ contents }: ChunkSet, member: BundleMember): boolean =>
    hashesOf(member).every((hash) => contents.hashes.has(hash));
  const set = sets.find((one) => [...own.styles, ...own.scripts].every((member) => isIn(one, member))) ?? sets[0];
  const lacking = own.scripts.filter((scripts) => !isIn(set, scripts));
  const parts = set.partsOf({ styles: own.styles, scripts: own.scripts.filter((scripts) => isIn(set, scripts)) });
  const chunks = set.chunksOf(parts).map((chunk): LinkedChunk => {
    const hasLoader = chunk.includes(set.loader);
    // In dev an edit is no deploy.
    const release = hasLoader && !dev && RELEASE_PREFIX + set.release;
    return {
      language: areStyles(chunk) ? 'css' : 'js',
      path: `vengeance/${chunkName(chunk)}`,
      parts: [release, set.list(chunk)].filter(Boolean).join(' '),
      ...(hasLoader && { hasLoader }),
    };
  });

  // A fragment's inline script starts its live modules at once, and so can't wait for the parts of some of them.
  const scripts = lacking.length > 0 ? [] : [...parts.base, ...parts.scripts];
  const runtime = scripts.length > 0 && parts.runtime.length > 0 && set.wholeRuntime ? [set.wholeRuntime] : [];
  const needs = [parts.styles, scripts, runtime].map((some) => set.list(some));
  return [
    ...inline('css', inlineCss(own.critical)),
    ...chunks.filter(({ language }) => language === 'css'),
    ...inline('css', inlineCss(own.styles.filter((style) => !isIn(set, style)))),
    ...chunks.filter(({ language }) => language === 'js'),
    ...(needs.some(Boolean) ? [{ comment: `<!--${NEEDS_PREFIX}${needs.join(';')}-->` }] : []),
    ...inline('js', inlineJs(lacking, !dev)).map((asset) => ({ ...asset, isForHead: true })),
    ...inline('js', inlineJs(lacking.length > 0 ? own.scripts : [], !dev)).map((asset) => ({
      ...asset,
      isForFragments: true,
    })),
  ];
}
