import { expect } from 'vitest';
import { visit } from './support.ts';

/** The text of the `p` after one click of the button, whose handler is given. */
export async function afterClick(open, handler, shown, more = {}, locals = {}) {
  const a = { Template: `button(on:click=${handler})\n${shown}`, ...more };
  const { click, html, errors } = await visit(open, { a }, { body: 'm.ui.a&attributes(args)', locals });
  await click('button');
  expect(errors).toEqual([]);
  return html('p');
}
