import { expect, onTestFinished, test } from 'vitest';
import { TypeChecker } from '../../src/typecheck/checker.ts';
import { md, project, thrownBy } from '../support/project.ts';
import { engineOf, install } from './support.ts';

/** `check()` gives the text of each fault. */
function open(files, options) {
  const made = project(files);
  install(made.root);
  const engine = engineOf(made.at('views'), options?.(made));
  const checker = new TypeChecker(made.root);
  onTestFinished(() => checker.close());
  const check = (...names) =>
    checker
      .check(engine.begin(), names.length > 0 ? names.map(made.at) : undefined)
      .map(({ at, length }) => at.file.text.split('\n')[at.line - 1].substr(at.column - 1, length));
  return { ...made, engine, checker, check };
}

const ts = (...lines) => md({ Scripts: ['ts', lines.join('\n')] });

test("the project's config gives strictness, paths and globals, and an edit to it counts", () => {
  const config = (more) =>
    `// A server's config.\n${JSON.stringify({ extends: './base.json', compilerOptions: more, include: ['src'] })}`;
  const { check, write } = open({
    'base.json': JSON.stringify({
      compilerOptions: {
        ...{ module: 'commonjs', target: 'es2017', lib: ['es2017'], types: ['node'], rootDir: 'src', outDir: 'out' },
        ...{ noUnusedLocals: true, erasableSyntaxOnly: true, noPropertyAccessFromIndexSignature: true },
        paths: { '@/*': ['./src/*'] },
      },
    }),
    'tsconfig.json': config({ strict: false }),
    'src/globals.d.ts': 'declare function track(name: string): void;',
    'src/money.ts': 'export const money = (cents: number) => String(cents);\nconst wrong: string = 1;',
    'modules/ui/a.md':
      md({ Attributes: 'note?: string\nrest: object', Template: 'p= $.note.trim() + $.rest.a' }) +
      ts(
        "import { money } from '@/money';",
        'enum Kind { A }',
        'function f(loose) {}',
        "track(1), money('a'), document.title.at(0);",
      ),
    'modules/ui/b.md': md({ Scripts: '"a".nope;' }),
  });
  expect(check()).toEqual(['1', "'a'"]);
  write('tsconfig.json', config({ strict: true, checkJs: true }));
  expect(check().sort()).toEqual(['$.note', "'a'", '1', 'loose', 'nope']);
});

test('a broken config is an error at its line, and the check works again once it is mended', () => {
  const { check, write } = open({
    'tsconfig.json': '{\n  "compilerOptions": { "strcit": true }\n}',
    'modules/ui/a.md': ts('const a: string = 1;'),
  });
  expect(thrownBy(check)).toMatchObject({ code: 'TYPESCRIPT_FAILED', line: 2, column: 24 });
  write('tsconfig.json', '{}');
  expect(check()).toEqual(['a']);
});

test('one checker follows unsaved text, and edits to models, callees and imported files', () => {
  const list = (item) => md({ Attributes: 'order: shop.Order', Template: `slot(item=$.order.${item})` });
  const page = md({
    Scripts: ['ts shared', "import { show } from '../../show.ts';"],
    Template: 'm.ui.list(order=order let:item)\n  p= show(item)',
  });
  const { check, write, at, engine } = open({
    'modules/shop/Order.md': md({ Model: 'id: integer\nname: string' }),
    'modules/ui/list.md': list('id'),
    'modules/ui/page.md': page,
    'modules/ui/other.md': ts('const other: string = 1;'),
    'show.ts': 'export const show = (value: number) => value;',
  });
  const checkPage = () => check('modules/ui/page.md');
  expect(checkPage()).toEqual([]);

  const drafts = (name, text) => engine.setDrafts(new Map([[at(name), Buffer.from(text)]]));
  drafts('modules/ui/page.md', page.replace('(item)', '(item.nope)'));
  expect(checkPage()).toEqual(['nope']);
  drafts('modules/ui/list.md', list('name'));
  expect(checkPage()).toEqual(['item']);
  drafts('modules/ui/new.md', ts('const unsaved: string = 1;'));
  expect(check('modules/ui/new.md', 'modules/ui/page.md', 'README.md')).toEqual(['unsaved']);

  write('modules/shop/Order.md', md({ Model: 'id: boolean' }));
  expect(checkPage()).toEqual(['item']);
  write('show.ts', 'export const show = (value: boolean) => String(value);');
  expect(checkPage()).toEqual([]);
  expect(check()).toEqual(['unsaved', 'other']);
});

test('a fence whose language changes leaves no types behind', () => {
  const module = (info, code) => md({ Scripts: [info, code], Template: 'p= value.trim()' });
  const { check, write } = open({ 'modules/ui/a.md': module('ts shared', 'const value = 1;') });
  expect(check()).toEqual(['trim']);
  write('modules/ui/a.md', module('js shared', 'const value = "one";'));
  expect(check()).toEqual([]);
});

test("a module that a theme hides is checked, and a package's modules only give their types", () => {
  const card = (name, code) => md({ Attributes: `${name}: string`, Template: code });
  const { check } = open(
    {
      'theme/ui/card.md': card('title', 'm.ui.card(heading=$.title.length)\nm.kit.box(label=$.title.length + 1)'),
      'modules/ui/card.md': card('heading', 'p= $.heading.hidden'),
      'node_modules/kit/kit/box.md': card('label', 'p= $.label.theirs'),
    },
    ({ at }) => ({ modules: ['theme', 'modules', 'node_modules/kit'].map(at) }),
  );
  expect(check().sort()).toEqual(['$.title.length', '$.title.length + 1', 'hidden']);
});
