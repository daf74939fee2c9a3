import { attributeText, classText, holdsCode, joinStyles, spellsBooleans, styleText } from '../../html/attributes.ts';
import { isMarkerAttribute } from '../../html/markers.ts';
import { effect } from '../core/index.ts';
import type { Data } from '../core/types.ts';

/** Writes one attribute. Some need more than `setAttribute`, and have a setter in `setters.ts`. */
export type Setter = (element: Element, name: string, text: string | null, isFirst: boolean, value?: unknown) => void;

/** Sets an attribute, or removes it if `text` is `null`. */
export function setAttribute(element: Element, name: string, text: string | null): void {
  if (element.getAttribute(name) === text) return;
  if (text === null) element.removeAttribute(name);
  else element.setAttribute(name, text);
}

/** Writes only when the text changes, so that what other scripts add to it lasts until then. */
export function attribute(element: Element, name: string, get: () => string | null, set: Setter = setAttribute): void {
  let shown: string | null | undefined;
  effect(() => {
    const text = get();
    if (text !== shown) set(element, name, text, shown === undefined);
    shown = text;
  });
}

/**
 * Attributes from several sources, merged as on the server. `fallen` holds the leftover arguments that land on a
 * module's root. `names` lists the attributes that a layer may set, so that the first run can remove those that none
 * does.
 */
export function mergedAttributes(
  element: Element,
  names: string[],
  get: () => [layers: Data[], fallen: Data],
  setterOf?: (name: string) => Setter | undefined,
): void {
  let shown: Map<string, string | null> | undefined;
  effect(() => {
    const [layers, fallen] = get();
    const merged = new Map<string, unknown>();
    for (const layer of [...layers, fallen]) {
      for (const [name, value] of Object.entries(layer)) {
        const before = name === 'style' && layer === fallen ? undefined : merged.get(name);
        merged.set(name, combine(name, before, value));
      }
    }

    const texts = new Map<string, string | null>();
    for (const name of new Set([...(shown?.keys() ?? names), ...merged.keys()])) {
      const value = merged.get(name);
      const text = attributeText(name === 'class' || name === 'style' ? value || null : value);
      if (text !== shown?.get(name)) (setterOf?.(name) ?? setAttribute)(element, name, text, !shown, value);
      texts.set(name, text);
    }
    shown = texts;
  });
}

function combine(name: string, before: unknown, value: unknown): unknown {
  if (name === 'class') return classText([before, value]);
  if (name === 'style') return joinStyles(before as string | undefined, styleText(value));
  return spellsBooleans(name) && typeof value === 'boolean' ? `${value}` : value;
}

/** Live leftover arguments. One that is `undefined` was not given, and leaves the attribute to the layers below. */
export function given(leftovers: Data): Data {
  return Object.fromEntries(Object.entries(leftovers).filter(([, value]) => value !== undefined));
}

/** A live `&attributes(data)`, under the server's rules. */
export function fromData(data: unknown): Data {
  const entries = Object.entries((typeof data === 'object' && data) || {});
  for (const [name, value] of entries) {
    if (holdsCode(name) && attributeText(value) !== null) throw Error(`Vengeance: \`${name}\` came in spread data`);
  }
  return Object.fromEntries(entries.filter(([name]) => !isMarkerAttribute(name)));
}
