import { expect, test } from 'vitest';
import { workspaceOf } from '../editor/workspace.ts';
import { md } from '../support/project.ts';

test('the editor shows the warnings of `check`, until their cause goes', () => {
  const module = (Template) => md({ Attributes: 'title: string', Template });
  const editor = workspaceOf({
    'views/index.pug': '//- @locals\n  a: strnig',
    'modules/ui/a.md': module('p= $.titel'),
  });
  expect(editor.open('index').problems).toMatchObject([{ severity: 'warning', line: 2, column: 6 }]);
  expect(editor.open('ui.a').problems).toMatchObject([
    { severity: 'warning', line: 8, column: 6, fix: 'Did you mean `$.title`?' },
  ]);
  editor.type('ui.a', module('p= $.title'));
  expect(editor.open('ui.a').problems).toEqual([]);
});
