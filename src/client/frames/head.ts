import { PARTS, RELEASE_PREFIX } from '../../html/chunk-format.ts';
import { all, attribute, IS_DEV, page } from './page.ts';
import type { Answer } from './types.ts';

const TAGS = 'link,meta:not([http-equiv],[charset]),script,style';
/** The tags that are sure to send `load` or `error`. */
const LOADED =
  '[rel~=stylesheet][href]:not([disabled]),[src]:not([nomodule],[type]),[src][type$=javascript],[src][type=module]';

/** Tags that are still loading, so that a second answer waits for them too. */
const loading = new WeakMap<Element, Promise<unknown>>();

const addressOf = (tag: Element): string | null | undefined => attribute(tag, 'href') ?? attribute(tag, 'src');
const bundleOf = (tag: Element): string | undefined => /.*\/vengeance\.(css|js)\?v=/.exec(`${addressOf(tag)}`)?.[0];

/** What equal tags share. The browser hides the nonce of those on the page, so their HTML would not do. */
export function keyOf(tag: Element): string {
  // In dev a link's hash is of one page's part of the bundle, so another hash there means neither a deploy nor a file.
  // Live reload writes a link's address in full.
  const address = (IS_DEV && bundleOf(tag)?.replace(location.origin, '')) || addressOf(tag);
  return `${attribute(tag, 'rel')}${address ?? (tag.textContent || tag.outerHTML)}`;
}

/** Whether it links another version of a bundle than the page began with. */
export let isOfOtherRelease = ({ parsed }: Answer): boolean =>
  all(TAGS, parsed).some((tag) => {
    const own = bundleOf(tag) && all(TAGS).find((other) => bundleOf(other) === bundleOf(tag));
    return own && keyOf(own) !== keyOf(tag);
  });

/** Starts what frames need where assets are split. */
export function followLoader(): void {
  // There this code may start outside any script, and so can't learn the nonce from its own tag.
  page.nonce ??= all(`script[${PARTS}]`)[0]?.nonce;
  // Pages of one release link different files, so the loader's tag names the release.
  const releaseOf = (root?: ParentNode): string | undefined =>
    attribute(all(`[${PARTS}^="${RELEASE_PREFIX}"]`, root)[0], PARTS)?.split(' ')[0];
  const own = releaseOf();
  isOfOtherRelease = ({ parsed }) => (releaseOf(parsed) ?? own) !== own;
}

/** Adds the tags that the page lacks, and waits for those that load a style or a script. */
export async function addToHead({ parsed }: Answer): Promise<void> {
  const waits: unknown[] = [];
  for (const wanted of all(TAGS, parsed.head)) {
    // Inline code may use a library that stands ahead of it.
    if (wanted.matches('script:not([src])')) await Promise.all(waits);
    const known = all(TAGS).find((other) => keyOf(other) === keyOf(wanted));
    const tag = known ?? runnable(wanted);
    if (!known) {
      // A token or a description takes the place of the old one.
      const name = attribute(tag, 'name');
      if (name) for (const old of all('head>meta')) if (attribute(old, 'name') === name) old.remove();
      if (tag.matches(LOADED)) {
        loading.set(
          tag,
          new Promise((resolve) => {
            for (const type of ['load', 'error']) tag.addEventListener(type, resolve);
          }),
        );
      }
      document.head.append(tag);
    }
    waits.push(loading.get(tag));
  }
  await Promise.all(waits);
}

/** A copy that the page will run, as a parsed script never is. Scripts run in their order, unless they say `async`. */
export function runnable(tag: HTMLElement): HTMLElement {
  const copy = document.createElement(tag.localName) as HTMLScriptElement;
  copy.async = false;
  for (const one of tag.attributes) copy.setAttributeNode(one.cloneNode() as Attr);
  // The browser has hidden the attribute of one that is on the page already.
  if (tag.nonce) copy.nonce = tag.nonce;
  copy.textContent = tag.textContent;
  return copy;
}
