import type { ChildNode } from 'postcss';
import { shortHash } from '../hash.ts';
import type { CompiledStyle } from '../styles/compile.ts';
import { linkAsSiblings } from '../styles/embed-files.ts';
import { layersOf } from '../styles/layers.ts';
import { postcss } from '../styles/postcss.ts';
import type { Piece } from '../styles/print.ts';

export interface StylePart extends Pick<CompiledStyle, 'preamble' | 'body' | 'links'> {
  readonly id: string;
}

type Statement = CompiledStyle['preamble'][number];

const NO_BODY = { css: '', mappings: [] };
const MAY_HAVE_LAYERS = /[@\s"')]layer\b/i;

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

    const order = layerOrderOf(styles);
    const layers = order.length > 0 ? [partOf(order, NO_BODY)] : [];
    const imports = new Map<string, StylePart>();
    const bodies: StylePart[] = [];
    for (const style of styles) {
      const hasLayers = [...style.preamble, style.body].some(({ css }) => MAY_HAVE_LAYERS.test(css));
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

function named({ preamble }: CompiledStyle, wanted: string): Statement[] {
  return preamble.filter(({ name }) => name === wanted);
}

/** A layer's first mention in the bundle settles its rank, even if that is a block in a module of another page. */
function layerOrderOf(styles: readonly CompiledStyle[]): Statement[] {
  const statements = new Map(styles.flatMap((style) => named(style, 'layer')).map((one) => [one.css, one]));
  const stated = new Set([...statements.values()].flatMap(layersIn));
  const pieces = [...styles.flatMap((style) => named(style, 'import')), ...styles.map(({ body }) => body)];
  const names = [...new Set(pieces.flatMap(layersIn))].filter((name) => !stated.has(name));
  // A layer with no name can't be stated, so those after it must not be either.
  const fresh = names.includes('') ? names.slice(0, names.indexOf('')) : names;
  const further: Statement[] = fresh.length > 1 ? [{ name: 'layer', css: `@layer ${fresh};`, mappings: [] }] : [];
  return [...statements.values(), ...further];
}

const knownLayers = new WeakMap<Piece, string[]>();

/** In order, with `''` for a block that has no name. */
function layersIn(piece: Piece): string[] {
  if (!MAY_HAVE_LAYERS.test(piece.css)) return [];
  const isUnnamed = (node: ChildNode): boolean => node.type === 'atrule' && /^layer$/i.test(node.name) && !node.params;
  const names =
    knownLayers.get(piece) ??
    postcss()
      .parse(piece.css)
      .nodes.flatMap((node) => (isUnnamed(node) ? '' : layersOf(node)));
  knownLayers.set(piece, names);
  return names;
}
