import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { TypeChecker } from '../../src/typecheck/checker.ts';
import { pages } from '../docs/pages.ts';
import { fencesOf } from '../docs/read-page.ts';
import { project } from '../support/project.ts';
import { engineOf, install, REPOSITORY } from './support.ts';

function faultsIn(folder, engines) {
  const checker = new TypeChecker(folder);
  onTestFinished(() => checker.close());
  return engines.flatMap((engine) => checker.check(engine.begin())).map(({ error }) => error.message);
}

test("the example app and the editor's own modules have no type error", () => {
  const modules = ['themes/midnight', 'modules'].map((root) => path.join(REPOSITORY, 'example-app', root));
  const engines = [
    engineOf(path.join(REPOSITORY, 'example-app/views'), { modules }),
    engineOf(path.join(REPOSITORY, 'src/editor/ui')),
  ];
  expect(engines.map((engine) => engine.begin().namesInRoots().length > 30)).toEqual([true, true]);
  expect(faultsIn(REPOSITORY, engines)).toEqual([]);
});

test('the examples of the docs have no type error, but those that show one', () => {
  const { root, at, write } = project();
  install(root);
  const engines = [...pages].map(([name, markdown]) => {
    for (const { language, file, code, answer, line } of fencesOf(markdown)) {
      if (file) write(`${name}/${file}`, code);
      else if (language === 'pug' && answer?.language === 'html') write(`${name}/views/line-${line}.pug`, code);
    }
    return engineOf(at(`${name}/views`));
  });
  const headlines = faultsIn(root, engines).map((message) => message.slice(root.length + 1).split('\n')[0]);
  const shown = [...pages].flatMap(([name, markdown]) =>
    Array.from(markdown.matchAll(/^error TYPE_MISMATCH: (.*)/gm), ([, headline]) => `${name}/${headline}`),
  );
  expect(shown).not.toEqual([]);
  expect(headlines).toEqual(shown);
});
