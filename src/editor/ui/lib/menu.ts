import { type MenuItem, state } from './state.ts';

/** Opens the page's one menu, under an element or at a point. */
export function showMenu(label: string, at: Element | { clientX: number; clientY: number }, items: MenuItem[]): void {
  const box = at instanceof Element ? at.getBoundingClientRect() : { left: at.clientX, bottom: at.clientY };
  state.menu = { label, items, x: box.left, y: box.bottom + 2 };
}

/** Keeps a menu within the window. */
export function placeMenu(menu: HTMLElement, x: number, y: number): void {
  const margin = 8;
  menu.style.left = `${Math.max(margin, Math.min(x, innerWidth - menu.offsetWidth - margin))}px`;
  menu.style.top = `${Math.max(margin, Math.min(y, innerHeight - menu.offsetHeight - margin))}px`;
}
