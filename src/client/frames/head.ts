import { all, page } from './page.ts';
import type { Answer } from './types.ts';

const BUNDLE = /^(.*\/vengeance\.(?:css|js))\?v=/;

/** Tags that are still loading, so that a second answer waits for them too. */
const loading = new WeakMap<Element, Promise<unknown>>();

const addressOf = (tag: Element): string | null => tag.getAttribute('href') ?? tag.getAttribute('src');
const bundleOf = (tag: Element): string | undefined => BUNDLE.exec(addressOf(tag) ?? '')?.[1];

/** What equal tags share. Their nonces differ. */
function keyOf(tag: Element): string {
  const address = (page.isDev && bundleOf(tag)) || addressOf(tag);
  return `${tag.localName} ${tag.getAttribute('rel')} ${address ?? (tag.textContent || tag.outerHTML)}`;
}

/** Whether it links another version of a bundle than the page began with. */
export function isOfOtherRelease(answer: Answer): boolean {
  const own = all('link,script');
  return all('link,script', answer.document).some((tag) => {
    const twin = bundleOf(tag) && own.find((other) => bundleOf(other) === bundleOf(tag));
    return twin && addressOf(twin) !== addressOf(tag);
  });
}

/** Adds the tags that the page lacks, and waits for those that load a style or a script. */
export function addToHead(answer: Answer): Promise<unknown> {
  const present = new Map(all('link,meta,script,style').map((tag) => [keyOf(tag), tag]));
  const wanted = all('head>:is(link,meta:not([http-equiv],[charset]),script,style)', answer.document);
  return Promise.all(
    wanted.map((tag) => {
      const known = present.get(keyOf(tag));
      if (known) return loading.get(known);
      const copy = runnable(tag, answer);
      const name = tag.getAttribute('name');
      // A token or a description takes the place of the old one.
      if (name) for (const old of all('head>meta')) if (old.getAttribute('name') === name) old.remove();
      if (
        copy.matches(
          'link[rel~=stylesheet]:not([disabled]),script[src]:not([nomodule],[type]),script[src][type=module]',
        )
      ) {
        loading.set(
          copy,
          new Promise((resolve) => {
            for (const type of ['load', 'error']) copy.addEventListener(type, resolve);
          }),
        );
      }
      document.head.append(copy);
      return loading.get(copy);
    }),
  );
}

/** A copy that the page will run, as a parsed script never is. It gets the page's nonce only if it had the answer's. */
export function runnable(tag: HTMLElement, { nonce }: Answer): HTMLElement {
  const copy = document.createElement(tag.localName);
  for (const attribute of tag.attributes) copy.setAttributeNode(attribute.cloneNode() as Attr);
  copy.textContent = tag.textContent;
  if (copy instanceof HTMLScriptElement) copy.async = tag.hasAttribute('async');
  if (nonce && (tag.nonce || tag.getAttribute('nonce')) === nonce) copy.setAttribute('nonce', page.nonce);
  return copy;
}
