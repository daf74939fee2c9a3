import { attributeText } from '../../html/attributes.ts';
import { isChosen } from '../../html/choices.ts';
import { dateText, isDateType } from '../../html/dates.ts';
import { effect, onCleanup } from '../core/index.ts';
import { registry } from '../registry.ts';
import { setAttribute } from './attributes.ts';
import { listen } from './events.ts';
import { follow } from './restoring.ts';

// `bind:`. Each kind of control has a `take`, which writes what the control holds to the data, and a `show`, which is
// an effect that goes the other way. `show` first writes the control's default, which is its attribute, and sets the
// property only if that still differs: Firefox restores a control whose property was ever set as if the user had
// changed it.

type Get = () => unknown;
type Set = (value: unknown) => void;

export function bindValue(control: HTMLInputElement, get: Get, set: Set): void {
  const parse = (): unknown => {
    if (control.type !== 'number' && control.type !== 'range') return control.value;
    return control.value === '' ? null : +control.value;
  };
  let isComposing = false;
  // Once the user has typed, the default is left alone. Writing it would wipe a half-typed date in Firefox, and
  // Chromium does not restore a value that equals its default.
  let isTyped = false;
  // The browser tidies some values, such as a range's, so only a control can tell what the default comes to.
  const untouched = control.cloneNode() as HTMLInputElement;
  untouched.value = control.defaultValue;
  let known = untouched.value;

  const show = (): void => {
    const value = get();
    const text = attributeText(value);
    if (isComposing) return;
    const { selectionStart: start, selectionEnd: end, value: before } = control;
    if (!isTyped) {
      if (control.type !== 'textarea') setAttribute(control, 'value', text);
      else if (control.defaultValue !== (text ?? '')) control.defaultValue = text ?? '';
    }
    // Text such as "1." already means the number, and is left as typed.
    if (parse() !== value && control.value !== (text ?? '')) control.value = text ?? '';
    known = control.value;
    const keepsCaret = known !== before && start !== null && end !== before.length;
    if (keepsCaret && document.activeElement === control) control.setSelectionRange(start, end);
  };
  const take = (event?: Event): void => {
    isTyped ||= event?.isTrusted ?? true;
    set(parse());
    // A handler may put the old value back, and then nothing has changed for the effect.
    queueMicrotask(show);
  };

  follow(control, {
    hasChanged: () => control.value !== known,
    take,
    beforeReset() {
      isTyped = false;
      show();
    },
  });
  listen(control, 'input', take);
  listen(control, 'change', take);
  listen(control, 'compositionstart', () => (isComposing = true));
  listen(control, 'compositionend', (event) => {
    isComposing = false;
    take(event);
  });
  effect(show);
}

/** For an input that may be one of dates or times. Data that has held a Date stays one, or is `null` when empty. */
export function bindDate(control: HTMLInputElement, get: Get, set: Set): void {
  // Firefox has no `month` input. It shows a text box, whose `type` property says so.
  const typeOf = (): string | undefined => control.getAttribute('type')?.toLowerCase();
  let last: Date | undefined;
  let typed: [time: number | null, text: string] | undefined;
  const show = (): unknown => {
    const value = get();
    if (value instanceof Date) last = value;
    // What was typed may be more exact than what is shown of other dates, or be only the start of a month.
    if (typed && typed[0] === (value instanceof Date ? +value : value)) return typed[1];
    typed = undefined;
    return dateText(value, typeOf());
  };
  bindValue(control, show, (text) => {
    show();
    const type = typeOf();
    if (!last || !isDateType(type)) return set(text);
    const day = type === 'time' ? new Date(last).setUTCHours(0, 0, 0, 0) : 0;
    const time = type === 'month' ? startOfMonth(`${text}`) : day + control.valueAsNumber;
    typed = [Number.isNaN(time) ? null : time, `${text}`];
    return set(typed[0] === null ? null : new Date(time));
  });
}

/** The time at which a month such as `2024-03` starts, or `NaN`. */
function startOfMonth(text: string): number {
  const firstDay = Object.assign(document.createElement('input'), { type: 'date', value: `${text.trim()}-01` });
  return firstDay.valueAsNumber;
}

/**
 * A frame's update tells an entry by the control's default, and that of a checkbox, a radio button or a `select` follows
 * its data. So they tell it themselves. `read` gives the default. The result is to be called at each entry.
 */
function noteEntries(control: Element, read: () => unknown): () => void {
  const served = `${read()}`;
  registry.entries ??= new WeakMap();
  const { entries } = registry;
  onCleanup(() => entries.delete(control));
  return () => void entries.set(control, () => `${read()}` !== served);
}

export function bindChecked(control: HTMLInputElement, get: Get, set: Set): void {
  const noteEntry = noteEntries(control, () => control.defaultChecked);
  const show = (): void => {
    const isChecked = !!get();
    control.defaultChecked = isChecked;
    if (control.checked !== isChecked) control.checked = isChecked;
  };
  const take = (): void => {
    noteEntry();
    set(control.checked);
    queueMicrotask(show);
  };
  follow(control, { hasChanged: () => control.checked !== control.defaultChecked, take });
  listen(control, 'change', take);
  // Checking a radio button unchecks the others, so all of them are read first.
  effect(show, true);
}

/** A radio button sets the value. A checkbox adds its own to a list, or takes it out. */
export function bindGroup(control: HTMLInputElement, get: Get, set: Set, own: Get): void {
  const like = choices(get);
  bindChecked(
    control,
    () => isChosen(get(), own()),
    (isChecked) => {
      const value = like(own());
      const others = [get() ?? []].flat().filter((other) => !isChosen(other, value));
      if (control.type === 'checkbox') set(isChecked ? [...others, value] : others);
      else if (isChecked) set(value);
    },
  );
}

export function bindSelect(select: HTMLSelectElement, get: Get, set: Set): void {
  const like = choices(get);
  const noteEntry = noteEntries(select, () => [...select.options].map((option) => option.defaultSelected));
  const take = (): void => {
    noteEntry();
    const values = [...select.selectedOptions].map((option) => like(option.value));
    set(select.multiple ? values : values[0]);
  };
  const show = (): void => {
    const value = get();
    for (const option of select.options) {
      const isSelected = isChosen(value, option.value);
      if (option.defaultSelected !== isSelected) option.defaultSelected = isSelected;
      if (option.selected !== isSelected) option.selected = isSelected;
    }
  };

  follow(select, { hasChanged: () => differsFromDefault(select), take });
  const observer = new MutationObserver(show);
  observer.observe(select, { subtree: true, childList: true, characterData: true, attributeFilter: ['value'] });
  onCleanup(() => observer.disconnect());
  listen(select, 'change', take);
  effect(show);
}

function differsFromDefault(select: HTMLSelectElement): boolean {
  const options = [...select.options];
  const preset =
    options.findLast((it) => it.defaultSelected) ??
    (select.size < 2 && options.find((it) => !it.disabled && !it.closest('optgroup')?.disabled));
  return options.some((it) => it.selected !== (select.multiple ? it.defaultSelected : it === preset));
}

/** Options are text. Where the data holds numbers or booleans, or did before it was emptied, so does the choice. */
function choices(get: Get): (choice: unknown) => unknown {
  let kind: string;
  const note = (): void => {
    const [first] = [get()].flat();
    if ((first ?? '') !== '') kind = typeof first;
  };
  effect(note);
  return (choice) => {
    note();
    if (kind === 'boolean' && (choice === 'true' || choice === 'false')) return choice === 'true';
    return kind === 'number' && typeof choice === 'string' && `${+choice}` === choice ? +choice : choice;
  };
}
