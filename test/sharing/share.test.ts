import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { share } from '../../src/sharing/share.ts';
import { md } from '../support/project.ts';
import { answer } from './github.ts';
import { module, world } from './support.ts';

async function setUp(files, options = () => ({})) {
  const { hub, project } = await world();
  const author = project(files);
  function publish({ name = 'ui.a', isPublic = false, ...flags } = {}) {
    const views = vengeance({ views: author.at('views'), ...options(author) });
    return share({ name, isPublic, compiledFiles: (one) => views.inspect(`m.${one}`).files }, author.settings(flags));
  }
  return { hub, project, author, publish };
}

const PLAIN = { 'modules/ui/a.md': module('p') };

test('files that cannot travel are all named, and nothing is sent', async () => {
  const { hub, author, publish } = await setUp({
    'modules/ui/a.md': md({
      Template: 'include /head\ninclude ../.env',
      Style: "@use '../../styles/x';",
      Scripts: "import '../../lib/y.js';",
    }),
    'modules/.env': 'SECRET=1',
  });
  const message = await author.refuses('NOT_SHAREABLE', publish);
  for (const file of ['/head', '../.env', '../../styles/x', '../../lib/y.js'])
    expect(message).toContain(`\n  ${file}, named at`);
  expect(hub.requests).toEqual([]);
});

test.each([
  ['styles/_x.scss', { 'modules/ui/a.md': md({ Style: "@use 'x';" }), 'styles/_x.scss': '' }],
  ['modules/ui/a.md', { ...PLAIN, 'views/modules/ui/a.md': module('div: m.ui.a') }],
])('%s, which only the compiler finds, is named', async (file, files) => {
  const { author, publish } = await setUp(files, ({ at }) => ({ sass: { loadPaths: [at('styles')] } }));
  expect(await author.refuses('NOT_SHAREABLE', publish)).toContain(`\n  ${file}`);
});

test.each([
  ['MODULE_NOT_FOUND', {}],
  ['MODULE_NOT_FOUND', { 'modules/ui/a.md': module('m.ui.b') }],
  ['INCLUDE_NOT_FOUND', { 'modules/ui/a.md': module('include lost') }],
  ['NOT_SHAREABLE', { 'modules/ui/a.md': module('include a.bin'), 'modules/ui/a.bin': Buffer.alloc(1.6 * 2 ** 20) }],
])('a module that could not be used is not published: %s', async (code, files) => {
  const { hub, publish } = await setUp(files);
  await expect(publish()).rejects.toMatchObject({ code });
  expect(hub.requests).toEqual([]);
});

test('a model travels alone, and names that would clash in a Gist stay apart', async () => {
  const files = {
    'ui/M.md': md({ Model: 'a: string' }),
    'ui/a.md': module('include b/c.txt\ninclude b.c.txt\ninclude ../gistfile1.txt'),
  };
  Object.assign(files, { 'ui/b/c.txt': 'one', 'ui/b.c.txt': 'two', 'gistfile1.txt': ' ' });
  const { project, publish } = await setUp(
    Object.fromEntries(Object.entries(files).map(([file, text]) => [`modules/${file}`, text])),
  );
  const user = project();
  for (const name of ['ui.M', 'ui.a']) await user.add(`gist:${(await publish({ name })).gist.id}`);
  expect(Object.fromEntries(user.list('modules').map((file) => [file, user.read(`modules/${file}`)]))).toEqual(files);
});

test('packages stay behind, and are named', async () => {
  const { author } = await setUp({
    'modules/ui/a.md': md({ Template: 'm.acme.b', Dependencies: 'acme.b: pkg:acme', Scripts: "import 'tiny';" }),
    'node_modules/acme/modules/acme/b.md': module('p'),
    'node_modules/tiny/index.js': 'console.log(1);',
  });
  const { stdout } = await author.run(
    'share',
    'ui.a',
    '--dry-run',
    '--json',
    '--modules',
    'modules',
    '--modules',
    'pkg:acme',
  );
  expect(JSON.parse(stdout)).toEqual({ modules: ['ui.a'], files: ['ui/a.md'], packages: ['tiny'], gist: null });
});

test("a package's stylesheet stays behind, and is missed only where the package is not installed", async () => {
  const kit = { 'node_modules/kit/_look.scss': 'p { top: 0; }' };
  const { project, publish } = await setUp({
    'modules/ui/a.md': md({ Template: 'p', Style: '@use "kit/look";' }),
    ...kit,
  });
  const { gist, files, packages } = await publish();
  expect([files, packages]).toEqual([['ui/a.md'], ['kit']]);
  const printed = async (installed) => (await project(installed).run('add', `gist:${gist.id}`)).stderr;
  expect([await printed(kit), await printed({})]).toEqual([
    expect.not.stringContaining('kit/look'),
    expect.stringContaining('kit/look'),
  ]);
});

test('a public Gist stays public, and keeps a file that was added by hand', async () => {
  const { hub, author, publish } = await setUp(PLAIN);
  const { id } = JSON.parse((await author.run('share', 'ui.a', '--public', '--json')).stdout).gist;
  hub.put({ 'README.md': 'Notes' }, id);
  expect((await publish()).gist).toMatchObject({ id, public: true, created: false });
  expect(Object.keys(hub.gists.get(id).revisions[0].files).sort()).toEqual(['README.md', 'ui.a.md', 'vengeance.json']);
});

test('what stops a Gist is explained, and its creation is never repeated', async () => {
  const { hub, author, publish } = await setUp(PLAIN);
  expect(await author.refuses('GITHUB_TOKEN', () => publish({ token: undefined }))).toContain('`gist` scope');
  hub.next.push(answer(502), (_, response) => response.destroy(), answer(404));
  expect(await author.refuses('DOWNLOAD_FAILED', publish)).toMatch(/answered 502.*may have been made/s);
  expect(await author.refuses('DOWNLOAD_FAILED', publish)).toContain('may have been made');
  expect(await author.refuses('DOWNLOAD_FAILED', publish)).toContain('`gist` scope');
  expect(hub.requests).toHaveLength(3);

  await publish();
  expect(await author.refuses('NOT_SHAREABLE', () => publish({ isPublic: true }))).toContain('secret');
  hub.next.push(answer(410));
  expect(await author.refuses('DOWNLOAD_FAILED', publish)).toContain('Upgrade with');
  hub.gists.clear();
  expect(await author.refuses('DOWNLOAD_FAILED', publish)).toContain('To make a new Gist');
});
