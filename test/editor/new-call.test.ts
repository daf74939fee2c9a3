import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { md } from '../support/project.ts';
import { workspaceOf } from './workspace.ts';

test.each([
  [{ Template: 'p #{$.user.name} #{$.note}' }, ['user'], '<p>Maya Okafor </p>'],
  [{ Template: 'if $.user\n  p= $.user.name\nhr' }, [], '<hr>'],
  [{ Template: 'if $.quiet\n  hr\nelse\n  - const { name } = $.user\n  p= name' }, ['user'], '<p>Maya Okafor</p>'],
  [{ Template: 'm.ui.inner(user=$.user)' }, ['user'], '<b>Maya Okafor</b>'],
  [{ Attributes: 'rows: any[]', Template: 'p= $.rows[0].user.name' }, ['rows'], '<p>Maya Okafor</p>'],
  [{ Attributes: 'user?: object', Template: 'p= $.user.fullName()' }, ['user'], '<p>Maya Okafor</p>'],
  [{ Attributes: 'due?: date', Template: 'p= $.due.getUTCFullYear()' }, ['due'], '<p>2024</p>'],
  [{ Defaults: '{ "rows": [] }', Template: 'p= $.rows.length' }, [], '<p>0</p>'],
])('a new call of %j has the arguments that the app needs to render it', (sections, names, html) => {
  const editor = workspaceOf({
    'views/index.pug': '',
    'modules/ui/part.md': md(sections),
    'modules/ui/inner.md': md({ Template: 'b= $.user.name' }),
  });
  const node = { kind: 'module', name: 'ui.part', attributes: editor.summary('ui.part').startingArguments };
  const { document } = editor.edit('index', { type: 'insert', place: { where: 'inside' }, node });
  expect(document.nodes[0].attributes.map(({ name }) => name)).toEqual(names);
  expect(vengeance({ views: editor.at('views'), dev: true }).renderFile('index')).toBe(html);
});
