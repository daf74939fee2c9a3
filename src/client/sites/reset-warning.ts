type Reset = Event & { isHandled?: boolean };

let hasWarned = false;

/** Called by each `on:reset`, which may be another bundle's. */
export function noteResetHandled(event: Reset): void {
  event.isHandled = true;
}

/** Says once that a reset has left bound controls as they were, unless some code has seen to it. */
export function warnOfUnhandledReset(event: Reset, controls: readonly Element[]): void {
  const read = (): string =>
    JSON.stringify(controls.map((control) => [Object(control).value, Object(control).checked]));
  const before = read();
  setTimeout(() => {
    if (hasWarned || !controls[0] || event.isHandled || event.defaultPrevented || read() !== before) return;
    hasWarned = true;
    console.warn(
      'Vengeance: a reset leaves bound controls as they are. Give the form an `on:reset` that assigns to their data.',
      event.target,
    );
  });
}
