import { expect, onTestFinished, test, vi } from 'vitest';
import { attempt } from '../../src/diagnostics/outcome.ts';
import { renderPreview } from '../../src/editor/preview/render.ts';
import { Engine } from '../../src/engine/engine.ts';
import { md } from '../support/project.ts';
import { exampleProject } from './support.ts';
import { workspaceIn, workspaceOf } from './workspace.ts';

test('an edit to a page plans no module again, and one to a module plans those that lead to it', () => {
  const editor = workspaceOf({
    'views/index.pug': 'm.ui.outer',
    'modules/ui/outer.md': md({ Defaults: '{ "n": 0 }', Template: 'div\n  m.ui.inner(bind:n=$.n)\n  p= $.n' }),
    'modules/ui/inner.md': md({ Template: 'b= $.n' }),
  });
  const planOf = () => {
    const [{ candidates }] = editor.workspace.compiled.site.view(editor.at('views/index.pug')).get().edges;
    const node = candidates.get('outer').value;
    return node.binding.root(node);
  };
  const first = planOf();
  editor.type('index', 'hr\nm.ui.outer');
  expect(planOf()).toBe(first);
  editor.type('ui.inner', md({ Template: 'b(on:click=$.n++)= $.n' }));
  expect(planOf()).not.toBe(first);
});

test("the example app's previews are the same with kept plans as with new ones", () => {
  const editor = workspaceIn(exampleProject());
  const previews = editor.workspace.compiled.forPreviews;
  const { settings, parse } = previews.engine.begin().context;
  const { views, dev, validate, modules } = settings;
  const unkept = new Engine({ views, dev, validate, modules }).begin();
  // Marks are turned on only now, so that this site has none of the keeping that comes with them.
  unkept.context.parse.markSources = parse.markSources;

  editor.open('contacts/list');
  editor.type('ui.icon', editor.read('modules/ui/icon.md').replace('\n', '\n\n'));
  editor.type('contacts.row', editor.read('modules/contacts/row.md').replace('\n', '\n\n'));
  // A fragment gets a random id.
  const random = vi.spyOn(Math, 'random').mockReturnValue(1 / 7);
  onTestFinished(() => random.mockRestore());
  const files = [...previews.files()].filter(({ entry }) => entry.kind !== 'model');
  const outcomesIn = (site) => files.map((file) => attempt(() => renderPreview({ file, agent: ' ' }, site, previews)));
  const [kept, fresh] = [previews.engine.begin(), unkept].map(outcomesIn);
  expect(kept.filter(({ value }) => value).length).toBeGreaterThan(40);
  for (const [index, { entry }] of files.entries()) expect(kept[index].value, entry.name).toBe(fresh[index].value);
}, 300_000);
