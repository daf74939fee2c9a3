// Idiomorph gives every control the value in the new HTML. What the visitor has typed must outlast that, unless this
// answer is the server's word on it: the control was in the form that was sent, and has not been edited since.

import { Idiomorph } from 'idiomorph';
import { REPLACE, SOURCE } from '../../html/frame-format.ts';
import { all } from './page.ts';
import type { Control, Visit } from './types.ts';

/** The controls of a form, with what each held when it was sent. */
export type Values = Map<Element, string>;

export interface Filling {
  readonly visit: Visit;
  readonly sent: Values | undefined;
  readonly isOk: boolean;
  readonly appends: boolean;
}

const CONTROLS = 'input,select,textarea';
const KEEP = '[data-keep]';

const isTicked = ({ type }: Control): boolean => type === 'checkbox' || type === 'radio';
const chosenIn = (control: Control): string[] => [...control.selectedOptions].map(({ value }) => value);

function held(control: Control): string {
  return control.options ? JSON.stringify(chosenIn(control)) : isTicked(control) ? `${control.checked}` : control.value;
}

export function valuesOf(form: HTMLFormElement): Values {
  return new Map(
    all<Control>(CONTROLS).flatMap((control) => (control.form === form ? [[control, held(control)]] : [])),
  );
}

/** Whether it differs from what its HTML says. A form's reset gives exactly that, also for a `select`. */
function isEdited(control: Control): boolean {
  const form = document.createElement('form');
  const copy = form.appendChild(control.cloneNode(true) as Control);
  copy.removeAttribute('form');
  form.reset();
  return held(copy) !== held(control) || !!control.validity.badInput;
}

/** A morph may turn one control into another, or a record's form into that of the next. */
function identityOf(control: Control): string {
  const action = control.closest('form')?.getAttribute('action');
  return JSON.stringify([control.type, control.name, isTicked(control) && control.value, action]);
}

export function fill(frame: HTMLElement, content: ParentNode, { visit, sent, isOk, appends }: Filling): void {
  const children = [...content.childNodes];
  const twinOf = (element: Element, root: ParentNode): Element | undefined =>
    element.id ? all(`#${CSS.escape(element.id)}`, root)[0] : undefined;
  if (appends) {
    for (const child of content.children) twinOf(child, frame)?.remove();
    frame.append(...children);
    return;
  }
  if (frame.hasAttribute(REPLACE)) {
    for (const kept of all(KEEP, frame)) twinOf(kept, content)?.replaceWith(kept);
    frame.replaceChildren(...content.childNodes);
    return;
  }

  const controls = all<Control>(CONTROLS, frame).filter((control) => !control.closest(KEEP));
  const startsAfresh = visit.isRestoring || frame.closest('dialog:not([open])');
  const keepsValue = (control: Control): boolean =>
    sent?.has(control)
      ? sent.get(control) !== held(control) || (!!visit.isTyping && control === document.activeElement)
      : !startsAfresh && isEdited(control);
  const kept = new Map(
    controls.filter(keepsValue).map((control) => {
      const { checked, options } = control;
      return [control as Element, { identity: identityOf(control), checked, chosen: options && chosenIn(control) }];
    }),
  );
  // The morph takes the new controls out of their forms.
  const identities = new Map(all<Control>(CONTROLS, content).map((control) => [control, identityOf(control)]));

  Idiomorph.morph(frame, children, {
    morphStyle: 'innerHTML',
    callbacks: {
      beforeNodeMorphed(old, fresh) {
        if (!(old instanceof Element)) return true;
        const [control, next] = [old, fresh] as [Control, Control];
        if (kept.get(old)?.identity !== identities.get(next)) kept.delete(old);
        // The next answer can then tell whether the visitor has edited it again.
        else if (kept.has(old) && control.type !== 'file' && !control.options) setDefault(control, next.defaultValue);
        // A frame within that loads itself has only its placeholder in this answer.
        const loadsItself = old.hasAttribute(SOURCE) && old.getAttribute(SOURCE) === next.getAttribute(SOURCE);
        return !old.matches(KEEP) && !loadsItself;
      },
      beforeAttributeUpdated: (name, element) =>
        name === 'open' ? !element.matches('dialog,details') : name !== 'value' || !kept.has(element),
    },
  });

  for (const control of controls) {
    const own = kept.get(control);
    if (control.type === 'file' && !own && isOk) control.value = '';
    if (own && isTicked(control)) control.checked = own.checked;
    if (own?.chosen) for (const option of control.options) option.selected = own.chosen.includes(option.value);
  }
}

/** A control that nobody has typed in follows its default, and must not. */
function setDefault(control: Control, text: string): void {
  const { value } = control;
  if (control.defaultValue !== text) control.defaultValue = text;
  if (control.value !== value) control.value = value;
}
