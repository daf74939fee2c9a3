import { attributeText } from '../../html/attributes.ts';
import { isChosen } from '../../html/choices.ts';
import { dateText, isDateType } from '../../html/dates.ts';
import { effect, onCleanup } from '../core/index.ts';
import { setAttribute } from './attributes.ts';
import { listen } from './events.ts';

// `bind:`. A control that was used before the script loaded differs from its attributes, and then it wins.
// One that is not on the page yet was made a moment ago.

type Get = () => unknown;
type Set = (value: unknown) => void;

export function bindValue(control: HTMLInputElement, get: Get, set: Set): void {
  const parse = (): unknown => {
    if (control.type !== 'number' && control.type !== 'range') return control.value;
    return control.value === '' ? null : +control.value;
  };
  let isComposing = false;
  const show = (): void => {
    const value = get();
    const text = attributeText(value);
    if (isComposing) return;
    const { selectionStart: start, selectionEnd: end } = control;
    // Text such as "1." already means the number, and is left as typed.
    if (parse() !== value && control.value !== (text ?? '')) {
      const wasAtEnd = end === control.value.length;
      control.value = text ?? '';
      if (start !== null && !wasAtEnd && document.activeElement === control) control.setSelectionRange(start, end);
    }
    if (control.type === 'textarea') control.defaultValue = text ?? '';
    else setAttribute(control, 'value', text);
  };

  // The browser tidies some values, such as a range's, so only a control can tell whether one was changed.
  const untouched = control.cloneNode() as HTMLInputElement;
  untouched.value = control.defaultValue;
  if (control.isConnected && untouched.value !== control.value) set(parse());

  const take = (): void => {
    set(parse());
    // A handler may put the old value back, and then nothing has changed for the effect.
    queueMicrotask(show);
  };
  listen(control, 'input', take);
  listen(control, 'change', take);
  listen(control, 'compositionstart', () => (isComposing = true));
  listen(control, 'compositionend', () => {
    isComposing = false;
    take();
  });
  effect(show);
}

/** For an input that may be one of dates or times. Data that has held a Date stays one, or is `null` when empty. */
export function bindDate(control: HTMLInputElement, get: Get, set: Set): void {
  let last: Date | undefined;
  let typed: [time: number, text: string] | undefined;
  const show = (): unknown => {
    const value = get();
    if (!(value instanceof Date)) return value;
    last = value;
    // What was typed may be more exact than what is shown of other dates.
    return typed?.[0] === +value ? typed[1] : dateText(value, control.type);
  };
  bindValue(control, show, (text) => {
    show();
    if (!last || !isDateType(control.type)) return set(text);
    if (text === '') return set(null);
    const day = control.type === 'time' ? +new Date(last).setUTCHours(0, 0, 0, 0) : 0;
    typed = [day + +(control.type === 'month' ? (control.valueAsDate as Date) : control.valueAsNumber), `${text}`];
    return set(new Date(typed[0]));
  });
}

export function bindChecked(control: HTMLInputElement, get: Get, set: Set): void {
  const show = (): void => {
    control.defaultChecked = !!get();
    control.checked = control.defaultChecked;
  };
  if (control.checked !== control.defaultChecked) set(control.checked);
  listen(control, 'change', () => {
    set(control.checked);
    queueMicrotask(show);
  });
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
  const take = (): void => {
    const values = [...select.selectedOptions].map((option) => like(option.value));
    set(select.multiple ? values : values[0]);
  };
  const show = (): void => {
    const value = get();
    for (const option of select.options) {
      option.defaultSelected = isChosen(value, option.value);
      option.selected = option.defaultSelected;
    }
  };

  const options = [...select.options];
  const preset =
    options.findLast((it) => it.defaultSelected) ?? (select.size < 2 && options.find((it) => !it.disabled));
  const wasUsed = options.some((it) => it.selected !== (select.multiple ? it.defaultSelected : it === preset));
  if (select.isConnected && wasUsed) take();

  const observer = new MutationObserver(show);
  observer.observe(select, { subtree: true, childList: true, characterData: true, attributeFilter: ['value'] });
  onCleanup(() => observer.disconnect());
  listen(select, 'change', take);
  effect(show);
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
