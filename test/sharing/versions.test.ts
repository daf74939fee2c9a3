import { expect, test } from 'vitest';
import { md } from '../support/project.ts';
import { serveFiles } from './github.ts';
import { LOCK, module, snapshot, world } from './support.ts';

const changes = ({ modules }) => modules.map(({ name, change }) => `${change} ${name}`);

test('a circle of pinned revisions resolves, updates and is removed whole', async () => {
  const { hub, project } = await world();
  const old = hub.put({ 'ui.a.md': module('p old') });
  const b = hub.put({ 'ui.b.md': module('m.ui.a', `ui.a: ${old.pinned}`) });
  const a = hub.put({ 'ui.a.md': module('m.ui.b', `ui.b: ${b.pinned}`) }, old.id);
  const user = project();
  expect(changes(await user.add(a.source))).toEqual(['added ui.a', 'added ui.b']);
  expect(user.lock().modules['ui.a'].revision).toBe(a.revision);
  expect(changes(await user.update())).toEqual([]);
  expect(await user.refuses('STILL_USED', () => user.uninstall('ui.b'))).toContain('ui.a');
  expect(changes(await user.uninstall('ui.a'))).toEqual(['removed ui.a', 'removed ui.b']);
});

test('two revisions of one dependency conflict, unless their bytes are the same', async () => {
  const { hub, project } = await world();
  const first = hub.put({ 'ui.c.md': module('p one') });
  const same = hub.put({ 'README.md': 'Notes' }, first.id);
  const other = hub.put({ 'ui.c.md': module('p two') }, first.id);
  const using = (name, { pinned }) => ({ [`${name}.md`]: module('m.ui.c', `ui.c: ${pinned}`) });
  const user = project();
  await user.refuses('VERSION_CONFLICT', () =>
    user.add(hub.put({ ...using('ui.a', first), ...using('ui.b', other) }).source),
  );
  await user.add(hub.put(using('ui.a', first)).source);
  expect(changes(await user.add(hub.put(using('ui.b', same)).source))).toEqual(['added ui.b']);

  const { source } = hub.put(using('ui.d', other));
  const message = await user.refuses('VERSION_CONFLICT', () => user.add(source));
  for (const part of [first.pinned, other.pinned, 'ui.d needs']) expect(message).toContain(part);
  expect(changes(await user.add(source, { force: true }))).toEqual(['updated ui.c', 'added ui.d']);
});

test('a dependency that fails leaves nothing of the module', async () => {
  const { hub, project } = await world();
  const user = project();
  await user.refuses('DOWNLOAD_FAILED', () =>
    user.add(hub.put({ 'ui.a.md': module('m.ui.b', 'ui.b: gist:404') }).source),
  );
  await user.refuses('SOURCE_INVALID', () => user.add(hub.put({ 'ui.a.md': module('include lost') }).source));
});

test('what a source leaves to the project is warned of', async () => {
  const { hub, project } = await world();
  const sections = {
    Template: 'm.ui.b\nm.ui.c',
    Dependencies: 'ui.c: gist:404',
    Style: "@use 'theme';",
    Scripts: "import 'left-out/a';",
  };
  const { warnings } = await project({ 'modules/ui/c.md': module('p') }).add(
    hub.put({ 'ui.a.md': md(sections) }).source,
  );
  const causes = ['names theme', '"left-out"', "project's own ui.c", 'needs ui.b'];
  expect(warnings).toEqual(causes.map((cause) => expect.stringContaining(cause)));
});

test.each(['modules/ui/a.md', 'modules/ui/_a.scss'])(
  '%s is neither overwritten nor hidden without force',
  async (own) => {
    const { hub, project } = await world();
    const { source } = hub.put({ 'ui.a.md': md({ Style: "@use 'a';" }), '_a.scss': '$a: 1;' });
    for (const more of [{}, { 'views/modules/x/y.md': module('p') }]) {
      const user = project({ [own]: 'mine', ...more });
      expect(await user.refuses('WOULD_OVERWRITE', () => user.add(source))).toContain(own);
      expect(changes(await user.add(source, { force: true }))).toEqual(['added ui.a']);
    }
  },
);

test('a dry run reports what the real one does, and a second run does nothing', async () => {
  const { hub, project } = await world();
  const [user, { source }] = [project(), hub.put({ 'ui.a.md': module('p') })];
  const dry = await user.run('add', source, '--dry-run', '--json');
  expect(snapshot(user.root)).toEqual({});
  expect(await user.add(source)).toEqual({ ...JSON.parse(dry.stdout), dryRun: false });
  expect(await user.add(source)).toMatchObject({ modules: [], written: [] });
});

test('local edits outlast every command that lacks force', async () => {
  const { hub, project } = await world();
  const [user, { id, source }] = [project(), hub.put({ 'ui.a.md': module('include part'), 'part.pug': 'p one' })];
  await user.add(source);
  user.write('modules/ui/part.pug', 'p mine');
  hub.put({ 'ui.a.md': module('b\ninclude part') }, id);
  expect((await user.update()).written).toEqual(['modules/ui/a.md']);

  hub.put({ 'part.pug': 'p two' }, id);
  for (const action of [user.install, user.update, () => user.uninstall('ui.a')]) {
    expect(await user.refuses('LOCAL_EDITS', action)).toContain('modules/ui/part.pug');
  }
  expect(changes(await user.install({ force: true }))).toEqual(['restored ui.a']);
  expect(user.read('modules/ui/part.pug')).toBe('p one');
  user.write('modules/ui/part.pug', 'p mine');
  await user.update('ui.a', { force: true });
  expect(user.read('modules/ui/part.pug')).toBe('p two');
});

test('`install` needs no network for files that are there, with any line endings', async () => {
  const { hub, project } = await world();
  const user = project();
  await user.add(hub.put({ 'ui.a.md': module('p') }).source);
  for (const file of ['modules/ui/a.md', LOCK]) user.write(file, user.read(file).replaceAll('\n', '\r\n'));
  const [before, asked] = [snapshot(user.root), hub.requests.length];
  await user.install();
  expect([snapshot(user.root), hub.requests.length]).toEqual([before, asked]);
});

test.each(['/ui/a.md', '/ui/part.pug'])('a changed %s fails its checksum until it is updated', async (changed) => {
  const files = { '/ui/a.md': module('include part'), '/ui/part.pug': 'p' };
  const [user, site] = [(await world()).project(), await serveFiles(files)];
  await user.add(`${site.url}/ui/a.md`);
  user.remove('modules');
  files[changed] += '\n';
  expect(await user.refuses('CHECKSUM_MISMATCH', user.install)).toContain(changed.slice(1));
  expect(changes(await user.update('ui.a'))).toEqual(['updated ui.a']);
});

test("`install` adds what the project's modules declare, and `update` keeps to their pins", async () => {
  const { hub, project } = await world();
  const first = hub.put({ 'button.md': module('p one') });
  const second = hub.put({ 'button.md': module('p two') }, first.id);
  const user = project({ 'modules/my/page.md': module('m.ui.b', `ui.b: ${first.pinned}`) });
  expect(changes(await user.install())).toEqual(['added ui.b']);
  expect(await user.update()).toMatchObject({ modules: [], warnings: [expect.stringContaining('held')] });
  user.write('modules/my/page.md', module('m.ui.b', `ui.b: ${second.pinned}`));
  await user.refuses('VERSION_CONFLICT', user.install);
  await user.update('ui.b');
  expect(user.read('modules/ui/b.md')).toContain('p two');
});

test('`update name` moves that module with its dependencies, and no other', async () => {
  const { hub, project } = await world();
  const c = hub.put({ 'ui.c.md': module('p') });
  const [a, b] = [hub.put({ 'ui.a.md': module('m.ui.c', `ui.c: ${c.source}`) }), hub.put({ 'ui.b.md': module('p') })];
  const user = project();
  for (const { source } of [a, b]) await user.add(source);
  hub.put({ 'ui.b.md': module('b') }, b.id);
  hub.put({ 'ui.c.md': module('b') }, c.id);
  expect(changes(await user.update('ui.a'))).toEqual(['updated ui.c']);
  expect(await user.refuses('NOT_ADDED', () => user.update('ui.aa'))).toContain('Did you mean `ui.a`?');
});

test('modules that share a file conflict over it, and it stays until the last one goes', async () => {
  const { hub, project } = await world();
  const styled = (name, value) =>
    hub.put({ [`${name}.md`]: md({ Style: "@use 'x';" }), '_x.scss': `$x: ${value};` }).source;
  const user = project();
  await user.add(styled('ui.a', 1));
  await user.add(styled('ui.b', 1));
  await user.refuses('VERSION_CONFLICT', () => user.add(styled('ui.c', 2)));
  await user.add(styled('ui.c', 2), { force: true });
  expect(await user.install()).toMatchObject({ written: [] });
  expect((await user.uninstall('ui.a')).deleted).toEqual(['modules/ui/a.md']);
  expect((await user.uninstall('ui.c')).deleted).toEqual(['modules/ui/c.md']);
  expect(user.list('modules')).toEqual(['ui/_x.scss', 'ui/b.md']);
});

test.each([
  ['views/a/b.pug', 'p #[m.ui.b]', true],
  ['views/a.pug', 'm.ui(is=name)', true],
  ['views/a.pug', 'm.ui.b(', true],
  ['modules/my/a.md', md({ Attributes: 'a: ui.b[]', Template: 'p' }), true],
  ['modules/my/a.md', md({ Scripts: "import 'm:ui.b';" }), true],
  ['views/a.pug', '//- m.ui.b\np m.ui.b', false],
  ['modules/my/a.md', md({ Template: 'p', Examples: 'm.ui.b' }), false],
])('%s with %j keeps a dependency: %s', async (file, content, isUsed) => {
  const { hub, project } = await world();
  const b = hub.put({ 'ui.b.md': module('p') });
  const user = project({ [file]: content });
  await user.add(hub.put({ 'x.a.md': module('m.ui.b', `ui.b: ${b.source}`) }).source);
  await user.uninstall('x.a');
  expect(Object.keys(user.lock().modules)).toEqual(isUsed ? ['ui.b'] : []);
  if (!isUsed) return;
  expect(await user.refuses('STILL_USED', () => user.uninstall('ui.b'))).toContain(file);
  expect(changes(await user.uninstall('ui.b', { force: true }))).toEqual(['removed ui.b']);
});

test('`remove` leaves what the module did not bring', async () => {
  const { hub, project } = await world();
  const user = project({ 'views/a.pug': 'm.ui.b' });
  await user.add(hub.put({ 'ui.c.md': module('p') }).source);
  await user.add(
    hub.put({ 'ui.a.md': module('m.ui.b', `ui.b: ${hub.put({ 'ui.b.md': module('p') }).source}`) }).source,
  );
  await user.uninstall('ui.a');
  user.remove('views');
  expect(changes(await user.uninstall('ui.c'))).toEqual(['removed ui.c']);
});
