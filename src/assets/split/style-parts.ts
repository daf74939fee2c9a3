import { shortHash } from '../hash.ts';
import type { CompiledStyle } from '../styles/compile.ts';
import { linkAsSiblings } from '../styles/embed-files.ts';

export interface StylePart extends Pick<CompiledStyle, 'preamble' | 'body' | 'links'> {
  readonly id: string;
}

type Statement = CompiledStyle['preamble'][number];

const NO_BODY = { css: '', mappings: [] };

/**
 * Cuts a site's styles into parts, in the order of the bundle. That has all `@layer` statements first and then all
 * `@import`s, so these are parts of their own. Any choice of parts, kept in order, then cascades as the bundle does.
 */
export class StyleParts {
  readonly all: readonly StylePart[];
  /** By the style, and also by its hash, since another site or an older page has other objects for the same CSS. */
  readonly #byStyle = new Map<CompiledStyle | string, StylePart[]>();

  constructor(styles: readonly CompiledStyle[], sourceMaps: boolean) {
    const repeats = new Map<string, number>();
    const partOf = (preamble: Statement[], body: StylePart['body']): StylePart => {
      const hash = shortHash([...preamble, body].map(({ css }) => css).join(''));
      // Equal rules in two modules have two places in the cascade.
      repeats.set(hash, (repeats.get(hash) ?? 0) + 1);
      return { id: shortHash(`${hash} ${repeats.get(hash)} ${sourceMaps}`), preamble, body, links: new Map() };
    };
    const named = ({ preamble }: CompiledStyle, wanted: string): Statement[] =>
      preamble.filter(({ name }) => name === wanted);

    // The first statement in the bundle settles the order of layers, even if its module is on another page.
    const statements = new Map(styles.flatMap((style) => named(style, 'layer')).map((one) => [one.css, one]));
    const layers = statements.size > 0 ? [partOf([...statements.values()], NO_BODY)] : [];
    const imports = new Map<string, StylePart>();
    const bodies: StylePart[] = [];
    for (const style of styles) {
      const hasLayers = [...style.preamble, style.body].some(({ css }) => /layer/i.test(css));
      const own = hasLayers ? [...layers] : [];
      for (const statement of named(style, 'import')) {
        const part = imports.get(statement.css) ?? partOf([statement], NO_BODY);
        imports.set(statement.css, part);
        own.push(part);
      }
      if (style.body.css !== '') {
        const part = partOf(named(style, 'namespace'), linkAsSiblings(style.body, style.links));
        bodies.push(part);
        own.push(part);
      }
      this.#byStyle.set(style, own);
      if (!this.#byStyle.has(style.hash)) this.#byStyle.set(style.hash, own);
    }
    this.all = [...layers, ...imports.values(), ...bodies];
  }

  /** Undefined if the site has no such style. */
  of(style: CompiledStyle): readonly StylePart[] | undefined {
    return this.#byStyle.get(style) ?? this.#byStyle.get(style.hash);
  }
}
