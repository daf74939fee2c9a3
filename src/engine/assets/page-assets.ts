import type { AssetTags } from '../../render/head.ts';
import type { Settings } from '../options.ts';
import { type AssetSet, hashOf, inlineCss, inlineJs } from './asset-set.ts';
import { type BundleFile, type BundleMember, hashesOf } from './bundle-file.ts';
import type { SiteBundle, SiteContents } from './site-bundle.ts';
import { splitDelivery } from './split/delivery.ts';
import { type Delivery, inline, NO_TAGS, tagsOf } from './tags.ts';

/** Where a page can link its assets. */
export interface Routes {
  /** Their URL prefix. */
  readonly base: string;
  readonly bundle: SiteBundle;
  /** Gives what to write at the end of the head in place of our tags. */
  readonly aroundTags?: (tags: string, isStreaming: boolean) => string;
}

/** Whether a bundle is sure to hold all of a page's modules. */
export type IsCovered = (bundle: SiteBundle) => boolean;

/** Decides, for one page, what is linked and what is inlined. */
export class PageAssets {
  readonly isEmpty: boolean;
  readonly #own: AssetSet;
  readonly #settings: Settings;
  readonly #isCovered: IsCovered | undefined;
  #inlined: Delivery | undefined;
  #linked: { readonly against: SiteContents | undefined; readonly delivery: Delivery } | undefined;

  /** `isEmail` is set for a mail, which never gets the loader that all other pages have where assets are split. */
  constructor(own: AssetSet, isCovered: IsCovered | undefined, settings: Settings, isEmail: boolean) {
    this.#own = own;
    this.#isCovered = isCovered;
    this.#settings = settings;
    const hasLoader = settings.assets === 'split' && !isEmail;
    this.isEmpty = !hasLoader && own.critical.length + own.styles.length + own.scripts.length === 0;
  }

  tags(routes: Routes | undefined, cspNonce: unknown): AssetTags {
    const tags = this.isEmpty ? NO_TAGS : tagsOf(this.delivery(routes), routes?.base ?? '', cspNonce);
    const around = routes?.aroundTags;
    if (!around) return tags;
    return { ...tags, forHead: (html, isStreaming = false) => around(tags.forHead(html, isStreaming), isStreaming) };
  }

  delivery(routes: Routes | undefined): Delivery {
    return routes && this.#settings.assets !== 'inline' ? this.linked(routes.bundle) : this.inlined();
  }

  inlined(): Delivery {
    const { critical, styles, scripts } = this.#own;
    this.#inlined ??= [
      ...inline('css', inlineCss([...critical, ...styles])),
      ...inline('js', inlineJs(scripts, !this.#settings.dev)),
    ];
    return this.#inlined;
  }

  linked(bundle: SiteBundle): Delivery {
    const { dev } = this.#settings;
    const against = this.#contentsOf(bundle);
    if (this.#linked && this.#linked.against === against) return this.#linked.delivery;
    const delivery =
      against && this.#settings.assets === 'split'
        ? splitDelivery(this.#own, bundle.chunks.candidates(against, !!this.#isCovered?.(bundle)), dev)
        : this.#bundled(bundle, against);
    this.#linked = { against, delivery };
    return delivery;
  }

  #bundled(bundle: SiteBundle, against: SiteContents | undefined): Delivery {
    const { dev } = this.#settings;
    /** A link, if the file holds any of these, and then inline code for those that it lacks, which may depend on it. */
    const deliver = <T extends BundleMember>(
      file: BundleFile,
      members: readonly T[],
      join: (lacking: T[]) => string,
    ): Delivery => {
      const { language, path } = file;
      const lackingIn = ({ hashes }: { hashes: ReadonlySet<string> }): T[] =>
        members.filter((member) => !hashesOf(member).every((hash) => hashes.has(hash)));
      const lacking = against ? lackingIn(against) : [];
      // A view that keeps its last good version needs the file as it then was. A policy may refuse inline code.
      const earlier =
        lacking.length > 0 && this.#isCovered?.(bundle) && file.versions.find((one) => lackingIn(one).length === 0);
      if (earlier) {
        const { hash } = earlier.bundle;
        return [
          { language, path, hash: () => hash },
          { language, code: join(lacking), isForFragments: true },
        ];
      }
      const ownHash = hashOf(members);
      const link = { language, path, hash: dev ? () => ownHash : file.hashKeeper() };
      return [...(lacking.length < members.length ? [link] : []), ...inline(language, join(lacking))];
    };
    const { critical, styles, scripts } = this.#own;
    return [
      ...inline('css', inlineCss(critical)),
      ...deliver(bundle.css, styles, inlineCss),
      ...deliver(bundle.js, scripts, (lacking) => inlineJs(lacking, !dev)),
    ];
  }

  #contentsOf(bundle: SiteBundle): SiteContents | undefined {
    // A chunk's name depends on the whole site, and in dev an edit must show at once.
    if (this.#settings.dev && this.#settings.assets === 'split') return bundle.contents();
    // In dev a render checks only its own files.
    if (this.#settings.dev && this.#isCovered?.(bundle)) return undefined;
    // An edit to one of its own files makes a new page, whose first render checks the whole site.
    return this.#linked ? bundle.recentContents() : bundle.contents();
  }
}
