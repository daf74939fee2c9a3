const LEAST_HEIGHT = 96;
/** Left for the top bar and the canvas. */
const LEAST_ABOVE = 160;
const KEY_STEPS = new Map([
  ['ArrowUp', 24],
  ['ArrowDown', -24],
]);

/** It outlasts the panes, which go when the code is hidden. */
let height = 260;

function resized(wanted: number): number {
  height = Math.round(Math.max(LEAST_HEIGHT, Math.min(wanted, innerHeight - LEAST_ABOVE)));
  return height;
}

export const currentHeight = (): number => resized(height);

export function heightAfterKey(event: KeyboardEvent): number {
  const step = KEY_STEPS.get(event.key);
  if (step) event.preventDefault();
  return resized(height + (step ?? 0));
}

/** Follows a drag of the panes' top edge. */
export function dragHeight(start: PointerEvent, show: (height: number) => void): void {
  const [handle, bottom] = [start.currentTarget as HTMLElement, start.clientY + height];
  const move = ({ clientY }: PointerEvent): void => show(resized(bottom - clientY));
  handle.setPointerCapture(start.pointerId);
  handle.addEventListener('pointermove', move);
  handle.addEventListener('lostpointercapture', () => handle.removeEventListener('pointermove', move), { once: true });
}
