import { onCleanup } from '../core/index.ts';
import { warnOfUnhandledReset } from './reset-warning.ts';

// The browser changes controls too, and sends no event. After Back it restores what they held: Firefox while
// it parses, and Chromium once the page has loaded. Firefox does so after a reload as well, over the server's new data.

export type FormControl = HTMLInputElement | HTMLSelectElement;

function navigationType(): NavigationTimingType | undefined {
  return (performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined)?.type;
}

/**
 * Whether what a control holds at the start counts for more than its data. It does if the user or autofill entered it,
 * or Back restored it. It does not after a reload, nor in a control that is not on the page yet, and so was just made.
 */
export function holdsEntry(control: Element): boolean {
  if (!control.isConnected) return false;
  // `:is` skips what a browser doesn't know. The focus alone may be that of `autofocus`.
  const isEntered =
    control.matches(':is(:autofill,:user-valid,:user-invalid)') ||
    (document.activeElement === control && navigator.userActivation?.hasBeenActive);
  return isEntered || navigationType() !== 'reload';
}

/**
 * For a control that shows its data one way, and has a handler for the other. Back restores it with no event, so it is
 * set to its data again. Sending the event instead might submit a form, or repeat a request.
 */
export function undoRestoring(control: HTMLInputElement, name: 'checked' | 'value'): void {
  if (document.readyState === 'complete' || navigationType() !== 'back_forward') return;
  const undo = (): void => {
    if (name === 'checked') control.checked = control.defaultChecked;
    else if (!/checkbox|radio|file|multiple/.test(control.type)) control.value = control.getAttribute(name) ?? '';
  };
  addEventListener('pageshow', undo, { once: true });
}

interface Follower {
  /** Whether the control holds something that its data has not been told of. */
  hasChanged(): boolean;
  take(): void;
  /** Makes the control's state its default, so that the reset which follows leaves it as it is. */
  beforeReset?(): void;
}

/** The bound controls. They share the listeners, of which a window takes thousands only slowly. */
const followers = new Map<FormControl, Follower>();

/** Keeps a bound control's data in step with the changes that send the control no event. */
export function follow(control: FormControl, follower: Follower): void {
  if (follower.hasChanged() && holdsEntry(control)) follower.take();
  followers.set(control, follower);
  onCleanup(() => followers.delete(control));
  addEventListener('pageshow', catchUpAll);
  addEventListener('submit', catchUpAll, true);
  addEventListener('reset', prepareReset, true);
}

function catchUpAll(): void {
  for (const follower of followers.values()) if (follower.hasChanged()) follower.take();
}

function prepareReset(event: Event): void {
  const controls = [...followers.keys()].filter(({ form }) => form === event.target);
  for (const control of controls) followers.get(control)?.beforeReset?.();
  if (process.env.NODE_ENV !== 'production') warnOfUnhandledReset(event, controls);
}
