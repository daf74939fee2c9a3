import { expect, test } from 'vitest';
import { thrownBy } from '../support/project.ts';
import { rendered } from './support.ts';

test.each([
  ['$.n = $event.target.value', 'Write `event`.', 23],
  ['$.n = this.value', 'Write `event.currentTarget`.', 23],
])('the handler %s is refused', (handler, fix, column) => {
  const error = thrownBy(() => rendered({ a: `button(on:click=${handler})` }).render());
  expect(error).toMatchObject({ code: 'HANDLER_SYNTAX', line: 3, column });
  expect(error.message).toContain(fix);
});

test.each([
  ['$.a = await load()', 7],
  ['const a = 1\nconst b = await a', 11],
  ['import "./x.js"\n$.a = await load()', 7],
])('an error in a setup fence has its own column: %j', (setup, column) => {
  const site = rendered({ a: { Template: 'p', setup } });
  site.write('modules/ui/x.js', '');
  expect(thrownBy(site.render)).toMatchObject({ line: 7 + setup.split('\n').length, column });
});

test('an export in a setup fence points to `$expose`', () => {
  const error = thrownBy(rendered({ a: { Template: 'p', setup: 'export function go() {}' } }).render);
  expect(error).toMatchObject({ code: 'SCRIPT_ERROR', line: 8, message: expect.stringContaining('$expose') });
});
