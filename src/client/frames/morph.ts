// Idiomorph pairs elements by id, and otherwise by tag and order. So one new paragraph ahead of a form can cost an input
// its focus, and a new "Previous" link takes the element of "Next". To prevent that, each element that holds something
// of the visitor's is looked for in the new HTML, and if it has one twin there, both get an id for the time of the morph.
//
// After the morph, every control takes the value in the new HTML. What the visitor has typed must outlast that, unless
// this answer is the server's word on it: the control was in the form that was sent, and has not been edited since.

import { Idiomorph } from 'idiomorph';
import { REPLACE, SOURCE } from '../../html/frame-format.ts';
import { registry } from '../registry.ts';
import { all, attribute, byId, CLOSED_DIALOG, CONTROLS, has, INVALID } from './page.ts';
import type { Control, Visit } from './types.ts';

/** The controls of a form, with what each held when it was sent. */
export type Values = Map<Element, string>;

type State = [value: string, checked: boolean, chosen: string[]];

const KEEP = '[data-keep]';

const stateOf = (control: Control): State => [
  control.value,
  control.checked,
  [...(control.selectedOptions ?? [])].map((option) => option.value),
];
const held = (control: Control): string => JSON.stringify(stateOf(control));

export function valuesOf(form: HTMLFormElement | undefined): Values {
  const controls = all<Control>(CONTROLS).filter((control) => control.form === form);
  return new Map(controls.map((control) => [control, held(control)]));
}

/** A copy that holds what the control's HTML says. A form's reset gives exactly that, also for a `select`. */
function unedited(control: Control): Control {
  const form = document.createElement('form');
  // The control may be named `reset`.
  const reset = form.reset;
  const copy = form.appendChild(control.cloneNode(true) as Control);
  copy.removeAttribute('form');
  reset.call(form);
  return copy;
}

function give(control: Control, [value, checked, chosen]: State): void {
  control.checked = checked;
  if (control.options) for (const option of control.options) option.selected = chosen.includes(option.value);
  // Setting an equal value would wipe a date that is half typed.
  else if (control.value !== value) control.value = value;
}

/** Tells a control from the next, and a record's form from that of the next. A form that was sent may change its action. */
function identityOf(element: Control, root: ParentNode, wasSent: boolean): string {
  const nearest = (name: string): unknown => {
    const found = element.closest(`[${name}]`);
    return found !== root && root.contains(found) && attribute(found, name);
  };
  const isNamed = element.matches(`${CONTROLS},${KEEP},[id]`);
  const isTicked = /checkbox|radio/.test(element.type);
  const own = isNamed ? [element.matches(KEEP), isTicked && element.value] : element.textContent;
  return JSON.stringify([own, element.type, element.name, nearest('id'), !wasSent && nearest('action')]);
}

export function append(frame: HTMLElement, content: DocumentFragment): void {
  for (const child of content.children) byId(attribute(child, 'id'), frame)?.remove();
  frame.append(content);
}

export function fill(frame: HTMLElement, content: DocumentFragment, visit: Visit, sent: Values, isOk: boolean): void {
  // A module's root may have the id of the frame that shows it, and Idiomorph would then move the frame into itself.
  byId(attribute(frame, 'id'), content)?.removeAttribute('id');
  const active = document.activeElement as Control;
  const hasSucceeded = isOk && !all(INVALID, content)[0];
  const startsAfresh = visit.isRestoring || frame.closest(CLOSED_DIALOG);
  const keepsValue = (control: Control): unknown =>
    sent.has(control)
      ? sent.get(control) !== held(control) ||
        (control === active && has(visit.form, 'data-submit')) ||
        (control.type === 'file' && !hasSucceeded)
      : !startsAfresh &&
        (held(unedited(control)) !== held(control) || control.validity.badInput || registry.entries?.get(control)?.());
  const controls = all<Control>(CONTROLS, frame).filter((control) => !control.closest(KEEP));
  const kept = new Map(controls.filter(keepsValue).map((one) => [one, stateOf(one)]));

  const twins = new Map<Node, Node[]>();
  const pinned: Element[] = [];
  for (const old of [...kept.keys(), ...all<Control>(`${KEEP},[open]`, frame), active]) {
    if (old === frame || !frame.contains(old) || twins.has(old)) continue;
    const identity = identityOf(old, frame, sent.has(old));
    const found = all<Control>(CSS.escape(old.localName), content).filter(
      (fresh) => identityOf(fresh, content, sent.has(old)) === identity,
    );
    twins.set(old, found);
    if (found.length === 1 && !has(old, 'id')) pinned.push(old);
  }
  for (const old of pinned) (twins.get(old)?.[0] as Element).id = old.id = `${Math.random()}`;

  if (has(frame, REPLACE)) {
    for (const old of all(KEEP, frame)) byId(attribute(old, 'id'), content)?.replaceWith(old);
    frame.replaceChildren(content);
  } else {
    const toggled = all<Element>('dialog,details', frame);
    dropComments(frame);
    Idiomorph.morph(frame, content, {
      morphStyle: 'innerHTML',
      restoreFocus: false,
      callbacks: {
        beforeNodeMorphed(old, fresh) {
          if (!old.matches) return true;
          // A frame within that loads itself has only its placeholder in this answer.
          const loadsItself = has(old, SOURCE) && attribute(old, SOURCE) === attribute(fresh as Element, SOURCE);
          if (loadsItself || (old.matches(KEEP) && (has(old, 'id') || (fresh as Element).matches(KEEP)))) return false;
          if (!twins.get(old)?.includes(fresh)) kept.delete(old as Control);
          dropComments(old);
          return true;
        },
        // Idiomorph also morphs an element that it has just made, and that one must get its `open`.
        beforeAttributeUpdated: (name, element) => name !== 'open' || !toggled.includes(element),
      },
    });
    for (const control of controls) {
      if (kept.has(control)) continue;
      if (control.validity.badInput) control.value = '';
      give(control, stateOf(unedited(control)));
    }
    // These come last, as checking one radio button unchecks another.
    for (const [control, state] of kept) give(control, state);
  }
  for (const old of pinned) byId(attribute(old, 'id'), frame)?.removeAttribute('id');
}

/** Comments mark modules. One that is morphed into another is not added to the page, so no module's script would run. */
function dropComments(parent: Element): void {
  for (const node of [...parent.childNodes]) if (node instanceof Comment) node.remove();
}
