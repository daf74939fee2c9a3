import { embedScript, embedStyle } from '../../assets/embed.ts';
import { shortHash } from '../../assets/hash.ts';
import { bundleScripts } from '../../assets/scripts/bundle.ts';
import type { CompiledScripts } from '../../assets/scripts/compile.ts';
import { type FrameNeeds, framesScripts } from '../../assets/scripts/frames.ts';
import { withoutRepeats } from '../../assets/scripts/stylesheets.ts';
import type { CompiledStyle } from '../../assets/styles/compile.ts';
import { joinStyles } from '../../assets/styles/join.ts';
import type { Context } from '../context.ts';
import { type ModuleNode, reach } from '../link/graph.ts';
import { inAssetOrder } from '../link/order.ts';
import { inLayerOrder } from './layer-order.ts';

/** Styles and scripts in their order: those of a page, or of the whole site. */
export interface AssetSet {
  /** From fences flagged `inline`. */
  readonly critical: readonly CompiledStyle[];
  readonly styles: readonly CompiledStyle[];
  readonly scripts: readonly CompiledScripts[];
}

/** Of these modules and all that they reach. */
export function assetsOf(uses: readonly ModuleNode[]): AssetSet {
  const modules = inAssetOrder(uses);
  const styles = withoutRepeats(modules.flatMap((module) => module.styles));
  const orders = inLayerOrder(modules, uses).flatMap((module) => module.styles.flatMap((it) => it.layerOrder ?? []));
  const critical = styles.filter(({ inline }) => inline);
  return {
    // These come ahead of the stylesheet, and so would settle the order of layers before it could.
    critical: critical.length > 0 ? [...orders, ...critical] : [],
    styles: [...orders, ...styles].filter(({ inline }) => !inline),
    // `renderModule` may render any of them by itself, for a fragment whose own script the page can't run.
    scripts: uses[0]?.binding.scriptsOf(modules, reach(uses)) ?? [],
  };
}

/** The same, with the browser's code for frames. It goes first, so that modules' scripts can use it at once. */
export function withFrames(assets: AssetSet, needs: readonly FrameNeeds[], { settings, results }: Context): AssetSet {
  const frames = framesScripts(needs, { scripts: settings.scripts, results, minify: !settings.dev });
  return { ...assets, scripts: [frames, ...assets.scripts] };
}

export function hashOf(pieces: readonly { readonly hash: string }[]): string {
  return shortHash(pieces.map(({ hash }) => hash).join());
}

/** The content of a `<style>` element. */
export function inlineCss(styles: readonly CompiledStyle[]): string {
  return styles.length === 0 ? '' : embedStyle(joinStyles(styles, { urls: 'embedded', sourceMaps: false }).code).trim();
}

/** The content of a `<script>` element. */
export function inlineJs(scripts: readonly CompiledScripts[], minify: boolean): string {
  return scripts.length === 0
    ? ''
    : embedScript(bundleScripts(scripts, { minify, sourceMaps: false, urls: 'embedded' }).code).trim();
}
