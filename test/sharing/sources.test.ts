import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseSource } from '../../src/modules/source.ts';
import { md } from '../support/project.ts';
import { serve, serveFiles } from './github.ts';
import { module, snapshot, world } from './support.ts';

const ICON = module('i');
const ACME = {
  'node_modules/@acme/ui/package.json': JSON.stringify({ version: '1.2.0', scripts: { postinstall: 'exit 1' } }),
  'node_modules/@acme/ui/modules/ui/README.md': '# Notes',
  'node_modules/@acme/ui/modules/ui/grid.md': module('m.ui.cell'),
  'node_modules/@acme/ui/modules/ui/cell.md': module('td'),
  'node_modules/@acme/ui/modules/ui/icon.md': ICON,
};

test('a Gist is named by its id or its page, with a revision or without', async () => {
  const { hub, project } = await world();
  const first = hub.put({ 'ui.icon.md': ICON, 'README.md': '# Icon' });
  const { id, revision, source } = hub.put({ 'ui.icon.md': module('b') }, first.id);
  const forms = [
    [id, revision],
    [source, revision],
    [first.pinned, first.revision],
    [`https://gist.github.com/someone/${id}#file-ui-icon-md`, revision],
    [`https://gist.github.com/${id}`, revision],
    [`https://gist.github.com/${id}/${first.revision}`, first.revision],
    [`${hub.url}/gist/someone/${id}/${first.revision}`, first.revision],
  ];
  // Read first, so that a form that is misread fails here and is never fetched.
  for (const [written, expected] of forms) {
    if (written !== id) expect(parseSource(written, new URL(hub.url).host)).toMatchObject({ kind: 'gist', id });
    const user = project();
    await user.add(written);
    expect(user.lock().modules).toEqual({ 'ui.icon': expect.objectContaining({ source, revision: expected }) });
  }
});

test('a Gist that was written by hand needs a name, and its files move with that name', async () => {
  const { hub, project } = await world();
  const { source } = hub.put({
    'card.md': md({ Template: 'include part', Style: "@use 'a';" }),
    'part.pug': 'p',
    '_a.scss': 'a { b: c }',
  });
  const user = project({ 'views/modules/x/y.md': ICON });
  expect(await user.refuses('SOURCE_INVALID', () => user.add(source))).toContain('--as ns.name');
  const { written } = await user.add(source, { as: 'my.box' });
  expect(written).toEqual(['views/modules/my/_a.scss', 'views/modules/my/box.md', 'views/modules/my/part.pug']);
  user.remove('views/modules/my');
  expect((await user.install()).written).toEqual(written);
});

test('an HTTPS URL is added with its neighbours, if its certificate is trusted', async () => {
  const { project } = await world();
  const user = project();
  const [key, cert] = [user.at('key.pem'), user.at('cert.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert];
  execFileSync('openssl', [...request.split(' '), ...names], { stdio: 'ignore' });
  const files = { '/lib/ui/icon.md': md({ Style: "@use 'colours';" }), '/lib/_colours.scss': '$a: red;' };
  const site = await serveFiles(files, { key: fs.readFileSync(key), cert: fs.readFileSync(cert) });
  const address = `${site.url}/lib/ui/icon.md`;
  const trusting = { env: { NODE_EXTRA_CA_CERTS: cert } };

  expect(await user.refuses('DOWNLOAD_FAILED', () => user.add(address))).toContain('certificate');
  const plain = await serveFiles({ '/icon.md': ICON });
  site.next.push((_, response) => response.writeHead(302, { location: `${plain.url}/icon.md` }).end());
  expect((await user.run('add', address, trusting)).stderr).toContain('redirects to plain HTTP');
  expect(await user.run('add', address, trusting)).toMatchObject({ code: 0 });
  expect(user.list('modules')).toEqual(['_colours.scss', 'ui/icon.md']);
  expect(site.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
});

test.each([
  ['@acme/ui', undefined, ['ui/cell.md', 'ui/grid.md', 'ui/icon.md']],
  ['pkg:@acme/ui', 'ui.grid', ['ui/cell.md', 'ui/grid.md']],
  ['pkg:@acme/ui#ui.icon', 'my.icon', ['my/icon.md']],
  ['node_modules/@acme/ui/modules/ui/grid.md', undefined, ['ui/cell.md', 'ui/grid.md']],
  ['./node_modules/@acme/ui', 'ui.icon', ['ui/icon.md']],
])('%s as %s gives %j, and is restored', async (source, as, files) => {
  const user = (await world()).project(ACME);
  await user.add(source, { as });
  expect(user.list('modules')).toEqual(files);
  const added = snapshot(user.root);
  user.remove('modules');
  await user.install();
  expect(snapshot(user.root)).toEqual(added);
});

test('a package at another version is named as the cause of a wrong checksum', async () => {
  const user = (await world()).project(ACME);
  await user.add('@acme/ui#ui.icon');
  user.remove('modules');
  user.write('node_modules/@acme/ui/package.json', '{ "version": "2.0.0" }');
  user.write('node_modules/@acme/ui/modules/ui/icon.md', module('b'));
  expect(await user.refuses('CHECKSUM_MISMATCH', user.install)).toContain('version 1.2.0, and 2.0.0 is installed');
});

test.each([
  ['', undefined, 'SOURCE_INVALID', 'is not a source'],
  ['absent.md', undefined, 'SOURCE_INVALID', 'There is no file'],
  ['absent-package', undefined, 'ROOT_NOT_FOUND', 'npm install absent-package'],
  ['@acme/ui@2', undefined, 'SOURCE_INVALID', 'npm installed'],
  ['@acme/ui', 'ui.gird', 'SOURCE_INVALID', 'Did you mean `ui.grid`?'],
  ['@acme/ui', '../x.y', 'MODULE_NAME', 'two parts'],
  ['@acme/ui#ui.icon', 'node_modules.a', 'UNSAFE_PATH', 'not allowed'],
  ['gist:../../user', undefined, 'SOURCE_INVALID', 'is not a source'],
  ['node_modules/@acme/ui/modules/ui/README.md', undefined, 'NOT_A_MODULE', 'README.md'],
])('%j as %s is refused', async (source, as, code, cause) => {
  const user = (await world()).project(ACME);
  expect(await user.refuses(code, () => user.add(source, { as }))).toContain(cause);
});

test('a URL with a password is refused, and not repeated', async () => {
  const [user, site] = [(await world()).project(), await serveFiles({})];
  const address = `${site.url.replace('//', '//me:hunter2@')}/ui.a.md`;
  expect(await user.refuses('SOURCE_INVALID', () => user.add(address))).not.toContain('hunter2');
  expect(site.requests).toEqual([]);
});

test.each([
  ['HTML_RESPONSE', {}, `<!-- a -->\n<!DOCTYPE html><pre>\n\n${ICON}`],
  ['DOWNLOAD_TOO_LARGE', {}, ICON.padEnd(2 ** 21 + 1)],
  ['DOWNLOAD_TOO_LARGE', { 'content-encoding': 'gzip' }, gzipSync(ICON.padEnd(2 ** 23))],
  ['FILE_ENCODING', {}, Buffer.from([1, 0xc3, 0x28])],
])('a download that is no module gives %s', async (code, headers, body) => {
  const site = await serve((_, response) => response.writeHead(200, headers).end(body));
  const user = (await world()).project();
  await user.refuses(code, () => user.add(`${site.url}/ui.icon.md`));
});

test.each([
  { Template: 'include ../../outside.txt' },
  { Template: 'include /outside.txt' },
  { Template: 'include ../.env' },
  { Template: 'include ..\\..\\outside.txt' },
  { Scripts: "import '../node_modules/a.js';" },
  { Scripts: "import './package.json';" },
  { Style: "@use '../../outside';" },
  { Style: 'a { background: url(../../outside.png) }' },
])('%j would leave the root', async (sections) => {
  const { hub, project } = await world();
  const { source } = hub.put({
    'ui.a.md': md(sections),
    'outside.txt': 'a',
    '.env': 'a',
    'a.js': 'a',
    'package.json': '{}',
  });
  const user = project();
  expect(await user.refuses('UNSAFE_PATH', () => user.add(source))).toContain('ui/a.md:3:');
});

test.each([
  ['UNSAFE_PATH', { formatVersion: 1, main: 'ui.a', files: { 'ui/a.md': 'a.md', '../app.js': 'a.md' } }, '../app.js'],
  ['SOURCE_INVALID', { formatVersion: 1, main: '../a', files: {} }, 'malformed'],
  ['SOURCE_INVALID', { formatVersion: 1, main: 'ui.a', files: {} }, 'does not hold'],
  ['SOURCE_INVALID', { formatVersion: 2 }, 'newer'],
])('a bad list of files gives %s', async (code, manifest, cause) => {
  const { hub, project } = await world();
  const { source } = hub.put({ 'a.md': ICON, 'vengeance.json': JSON.stringify(manifest) });
  const user = project();
  expect(await user.refuses(code, () => user.add(source))).toContain(cause);
});

test('a link leads neither out of a source nor out of the root', async () => {
  const user = (await world()).project({ ...ACME, 'elsewhere/a.md': ICON, 'modules/x/y.md': ICON });
  fs.symlinkSync(user.at('elsewhere/a.md'), user.at('node_modules/@acme/ui/modules/ui/a.md'));
  await user.refuses('UNSAFE_PATH', () => user.add('@acme/ui#ui.a'));
  fs.symlinkSync(user.at('elsewhere'), user.at('modules/ui'));
  await user.refuses('UNSAFE_PATH', () => user.add('@acme/ui#ui.icon'));
});

test('nothing that is added is run', async () => {
  const { hub, project } = await world();
  const user = project({
    'vengeance.config.mjs': 'export default { pug: { filters: { mark() { process.exit(7); } } } };',
  });
  const code = { Template: '- process.exit(7)\n:mark a', Style: '@error "run";', Scripts: ['js shared', 'throw 7;'] };
  expect(await user.run('add', hub.put({ 'ui.a.md': md(code) }).source)).toMatchObject({ code: 0 });
  expect(user.list('modules')).toEqual(['ui/a.md']);
});

test.each([
  ['stylus', 'a.styl'],
  ['less', 'a.less'],
  ['constructor', 'a.constructor'],
])('a %s fence brings %s', async (language, file) => {
  const { hub, project } = await world();
  const { source } = hub.put({ 'ui.b.md': md({ Style: [language, "@import 'a'"] }), [file]: 'p' });
  expect((await project().add(source)).written).toEqual([`modules/ui/${file}`, 'modules/ui/b.md']);
});
