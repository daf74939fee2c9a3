import { effect } from '../core/index.ts';
import type { Data } from '../core/types.ts';
import { setAttribute } from './attributes.ts';

/** `prop:name=value`. */
export function property(element: Element, name: string, get: () => unknown): void {
  let shown: unknown = element;
  effect(() => {
    const value = get();
    if (Object.is(value, shown)) return;
    shown = value;
    if (!setProperty(element, name, value)) throw Error(`Vengeance: \`prop:${name}\` is read-only`);
  });
}

/** `value`, `checked` and their kin on a custom element, which gets the data itself, and not its text. */
export function setCustom(element: Element, name: string, text: string | null, isFirst: boolean, value: unknown): void {
  setAttribute(element, name, text);
  if (isFirst && text === null) return;
  const type = typeof Reflect.get(element, name);
  setProperty(element, name, type === 'boolean' ? text !== null : type === 'string' && text === null ? '' : value);
}

/** The properties of each custom element whose class has not been defined yet. */
const waiting = new WeakMap<Element, Data>();

/** Gives false if the property cannot be set. */
function setProperty(element: Element, name: string, value: unknown): boolean {
  if (!element.matches(':defined')) {
    if (!waiting.has(element)) {
      customElements.whenDefined(element.getAttribute('is') ?? element.localName).then(() => setAgain(element));
    }
    waiting.set(element, { ...waiting.get(element), [name]: value });
  }
  return Reflect.set(element, name, value);
}

/** A property that was set ahead of the class hides the class's accessor, or has been overwritten by its field. */
function setAgain(element: Element): void {
  customElements.upgrade(element);
  for (const [name, value] of Object.entries(waiting.get(element) ?? {})) {
    if (name in Object.getPrototypeOf(element)) Reflect.deleteProperty(element, name);
    Reflect.set(element, name, value);
  }
}
