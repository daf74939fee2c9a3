/** What the server tells a page that has `liveReload`: at once, and whenever it changes. */
export type ReloadState =
  | {
      readonly error?: undefined;
      /** Of all that only a reload brings up to date, as far as it is this page's own. */
      readonly markup: string;
      /** Of what else calls for a reload: the process, and the fragments that the page may have fetched. */
      readonly surroundings: string;
      /** The content of each of our `<style>` elements. */
      readonly styles: readonly string[];
      /** Of the site's stylesheet, and of this page's part of it. */
      readonly sheet: { readonly site: string; readonly own: string } | undefined;
      /** Where assets are split: the name of each stylesheet that the page links, and its list of parts. */
      readonly chunks: readonly (readonly [name: string, parts: string])[];
    }
  | { readonly error: string };
