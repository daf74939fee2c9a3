import { expect, test } from 'vitest';
import { md } from '../support/project.ts';
import { inProcessProject } from './in-process.ts';

const FILES = {
  'views/orders/list.pug': 'each order in orders\n  m.shop.price(amount=order.total)',
  'modules/shop/price.md': md({ Attributes: 'amount: number', Template: 'b= $.amount + currency' }),
};

test('a view is inspected by name or by path, with no settings', async () => {
  const { run, at } = inProcessProject(FILES);
  const [byName, byPath] = await Promise.all([
    run('inspect', 'orders/list'),
    run('inspect', 'views/orders/list.pug', '--json'),
  ]);
  expect(byName).toMatchObject({ code: 0, stderr: '' });
  expect(JSON.parse(byName.stdout)).toEqual({
    reads: ['currency', 'orders[].total'],
    modules: ['shop.price'],
    files: [at('modules/shop/price.md'), at('views/orders/list.pug')],
  });
  expect(byPath).toEqual(byName);
});

test('a module is inspected, and a wrong name fails with a suggestion', async () => {
  const { run } = inProcessProject(FILES);
  const [found, missed] = await Promise.all([run('inspect', 'shop.price'), run('inspect', 'shop.prize')]);
  expect(JSON.parse(found.stdout)).toMatchObject({ attributes: { required: ['amount'] }, slots: [], live: [] });
  expect(missed).toMatchObject({ code: 1, stdout: '' });
  expect(missed.stderr).toMatch(/^error MODULE_NOT_FOUND: .*Did you mean `(m\.)?shop\.price`/s);
});
