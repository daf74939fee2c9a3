/**
 * When the focused element within `root` is removed, the focus would fall to the body. This gives it to the checkbox
 * of the row that stands in its place, or of the last row, or else to the box for a new todo. Gives a function that stops it.
 */
export function keepFocus(root) {
  const rows = () => [...root.querySelectorAll('li:has(input)')];
  let focused;
  let index;

  root.addEventListener('focusin', ({ target }) => {
    focused = target;
    index = rows().indexOf(target.closest('li'));
  });
  // With a `relatedTarget`, the focus is on its way to an element that the visitor chose. This listener captures, since
  // a todo's own `blur` handler removes its box.
  const forget = ({ relatedTarget }) => {
    if (relatedTarget) focused = undefined;
  };
  root.addEventListener('blur', forget, { capture: true });

  const removals = new MutationObserver(() => {
    if (!focused || focused.isConnected || document.activeElement !== document.body) return;
    const place = rows().at(index) ?? rows().at(-1) ?? root.querySelector('form');
    place.querySelector('input').focus();
  });
  removals.observe(root, { childList: true, subtree: true });
  return () => removals.disconnect();
}
