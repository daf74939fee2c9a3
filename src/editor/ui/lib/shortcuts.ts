const IS_MAC = /Mac|iPhone|iPad/.test(navigator.platform);

const SIGNS: Record<string, string> = {
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
  ...(IS_MAC ? { Mod: '⌘', Alt: '⌥', Shift: '⇧', Delete: '⌫' } : { Mod: 'Ctrl' }),
};

/** `Mod+Shift+Z` as this platform writes it. */
export function shownKeys(keys: string): string {
  return keys
    .split('+')
    .map((key) => SIGNS[key] ?? key)
    .join(IS_MAC ? '' : '+');
}

export function isPressed(keys: string, event: KeyboardEvent): boolean {
  const parts = keys.split('+');
  const key = parts.at(-1) as string;
  // Whether a sign such as `/` takes Shift depends on the keyboard.
  const isSign = /^\W$/.test(key);
  return (
    event.key?.toLowerCase() === key.toLowerCase() &&
    parts.includes('Mod') === (event.ctrlKey || event.metaKey) &&
    parts.includes('Alt') === event.altKey &&
    (isSign || parts.includes('Shift') === event.shiftKey)
  );
}

export function isTyping({ target }: KeyboardEvent): boolean {
  const control = 'textarea, select, input:not([type="checkbox"], [type="radio"], [type="range"], [type="color"])';
  return target instanceof HTMLElement && (target.isContentEditable || target.matches(control));
}
