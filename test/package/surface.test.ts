import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { createProgram } from '../../src/cli/program.ts';
import { withDefaults } from '../../src/engine/options.ts';
import { thrownBy } from '../support/project.ts';
import { served } from '../support/site.ts';
import { GREETING } from './site.ts';

// All of this is promised to programs. A release may add to it, but never take from it or change it.
// The exports and the members of `views` are pinned in package.test.ts, as an installed package gives them.

test('entries', () => {
  expect([Object.keys(manifest.exports), Object.keys(manifest.bin)]).toEqual([
    ['.', './client', './package.json'],
    ['vengeance'],
  ]);
});

test('options, with their defaults', () => {
  const common = {
    views: undefined,
    modules: undefined,
    extraModules: [],
    assets: 'bundle',
    assetBase: undefined,
    layeredViews: false,
    liveReload: false,
    renderTimeout: 30_000,
    cacheSize: 1000,
    pug: {},
    sass: {},
    scripts: {},
    preprocessors: {},
    postcss: false,
  };
  const settings = [true, false].map((dev) => withDefaults({ dev }));
  expect(settings).toEqual([
    { ...common, dev: true, revalidate: 0, validate: true, sourceMaps: true, cacheDir: true },
    { ...common, dev: false, revalidate: 1000, validate: false, sourceMaps: false, cacheDir: false },
  ]);
  expect(thrownBy(() => served({}, { options: { zzzzzz: true } })).message.split('The options are: ')[1]).toBe(
    'app, views, modules, extraModules, assets, assetBase, dev, revalidate, validate, sourceMaps, layeredViews, ' +
      'liveReload, renderTimeout, cacheSize, cacheDir, pug, sass, preprocessors, postcss, scripts.',
  );
});

test('routes, and what is added to a response', async () => {
  const { get } = served(GREETING, {
    options: { liveReload: true },
    routes: (app) => app.get('/added', (_req, res) => res.json(Object.keys(res).filter((key) => /^render./.test(key)))),
  });
  const [image] = /vengeance\/[\w.-]+\.svg/.exec((await get('/vengeance.css')).text);
  const routes = {
    '/vengeance.css': 'text/css',
    '/vengeance.js': 'text/javascript',
    '/vengeance.css.map': 'application/json',
    '/vengeance.js.map': 'application/json',
    '/vengeance/reload.js': 'text/javascript',
    [`/${image}`]: 'image/svg+xml',
  };
  for (const [route, type] of Object.entries(routes))
    expect(await get(route), route).toMatchObject({ status: 200, type });
  expect((await get('/added')).body).toEqual(['renderModule', 'renderBlock', 'renderStream']);
});

test('commands, with their arguments and flags', () => {
  const everywhere = ['--config <file>', '--views <folder>', '--modules <root>'];
  const lines = createProgram().commands.map((command) => {
    const flags = command.options.map((option) => option.flags);
    expect(flags.slice(0, everywhere.length)).toEqual(everywhere);
    return `${command.name()} ${command.usage()}`
      .replace(' [options]', '')
      .concat(...flags.slice(everywhere.length).map((flag) => ` ${flag}`));
  });
  const network = '--github-api <url> --timeout <seconds>';
  expect(lines).toEqual([
    'new <ns.name> --model',
    'edit --port <number> --public <folder> --open',
    'check --types --json',
    'types --out <file> --watch',
    'lsp --stdio --clientProcessId <pid>',
    'inspect <view-or-module> --json',
    'render [view...] --data <file> --out <folder> --all',
    'build --out <folder> --asset-base <url> --json',
    `add <source> --dry-run --json --force ${network} --as <ns.name>`,
    `install --dry-run --json --force ${network}`,
    `update [name] --dry-run --json --force ${network}`,
    'remove <name> --dry-run --json --force',
    `share <ns.name> --dry-run --json ${network} --public`,
  ]);
});
