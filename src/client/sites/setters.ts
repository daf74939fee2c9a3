import { setAttribute } from './attributes.ts';
import { holdsEntry } from './restoring.ts';

// The attributes that `setAttribute` alone does not bring into effect. `html/setters.ts` says which has which setter,
// and the compiler names only those that an element can need.

const XLINK = 'http://www.w3.org/1999/xlink';

/** A link in SVG has a namespace. */
export function setLink(element: Element, name: string, text: string | null): void {
  if (text !== null && !element.hasAttribute(name)) element.setAttributeNS(XLINK, name, text);
  setAttribute(element, name, text);
}

/** A modal dialog that only loses its attribute is hidden, but leaves the rest of the page inert. */
export function setOpen(element: Element, name: string, text: string | null): void {
  if (text === null && element instanceof HTMLDialogElement && element.matches(':modal')) element.close();
  setAttribute(element, name, text);
}

let isStyleAttributeBlocked: boolean | undefined;

/**
 * A policy such as `style-src 'self'` blocks the attribute, but not the `style` object. That rewrites the text, so it is
 * used only under such a policy.
 */
export function setStyle(element: Element, name: string, text: string | null): void {
  const { style } = element as HTMLElement;
  if (style.length > 0 && element.getAttribute(name) === text) return;
  if (text !== null && isStyleAttributeBlocked === undefined) {
    const probe = document.createElement('i');
    probe.setAttribute(name, 'top:0');
    isStyleAttributeBlocked = probe.style.length === 0;
  }
  if (isStyleAttributeBlocked) style.cssText = text ?? '';
  if (!isStyleAttributeBlocked || text === null) setAttribute(element, name, text);
}

/** `muted` and `indeterminate`, whose attributes do nothing once the element exists. */
export function setFlag(element: Element, name: string, text: string | null): void {
  setAttribute(element, name, text);
  if (name in element) Reflect.set(element, name, text !== null);
}

/** `checked` and `selected`, whose attributes a control no longer follows once it has been used. */
export function setChoice(element: Element, name: string, text: string | null, isFirst: boolean): void {
  setAttribute(element, name, text);
  const isOn = text !== null;
  // What was entered before the script loaded stays.
  if (Reflect.get(element, name) === !isOn && !(isFirst && holdsEntry(element))) Reflect.set(element, name, isOn);
}

/** The `value` of a control. On a `select` and a `textarea`, the attribute means nothing to the browser. */
export function setValue(element: Element, name: string, text: string | null, isFirst: boolean): void {
  const control = element as HTMLInputElement;
  const shown = text ?? '';
  if (!isFirst && isBeingTyped(control, shown)) return;
  setAttribute(element, name, text);
  const isField =
    element.matches('textarea, select:not([multiple]), input') && !/checkbox|radio|file/.test(control.type);
  if (!isField || control.value === shown) return;
  if (isFirst && !element.matches('select')) {
    // An untouched input differs only because the browser has tidied its value. A `textarea` has yet to get its text.
    const untouched = Object.assign(control.cloneNode() as HTMLInputElement, { value: control.defaultValue });
    if (control.value === untouched.value ? element.matches('input') : holdsEntry(element)) return;
  }
  control.value = shown;
}

/** Whether a number or a date is under the user's hands, and means this value already. Any write would disturb it. */
function isBeingTyped(control: HTMLInputElement, text: string): boolean {
  if (document.activeElement !== control || control.selectionStart !== null) return false;
  const { type, value, validity } = control;
  return value === text || (type === 'number' && (value !== '' || validity.badInput) && +value === +text);
}
