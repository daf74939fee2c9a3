import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { A, script, style } from './support.ts';

const REPOSITORY = path.resolve(import.meta.dirname, '../..');
const ENTRIES = ['styles/compile', 'styles/join', 'scripts/compile', 'scripts/bundle', 'embed'];
let build: string;

// Under `node_modules`, as an installed copy is, and where it finds its dependencies.
beforeAll(() => {
  const cache = path.join(REPOSITORY, 'node_modules/.cache');
  fs.mkdirSync(cache, { recursive: true });
  build = fs.mkdtempSync(path.join(cache, 'assets-'));
  fs.writeFileSync(path.join(build, 'package.json'), '{ "type": "module" }');
  const tsc = path.join(REPOSITORY, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--noCheck', '--declaration', 'false', '--outDir', build], { cwd: REPOSITORY });
});
afterAll(() => fs.rmSync(build, { recursive: true, force: true }));

/** Runs `body` against the built code in a process of its own, which must end by itself, and gives what it printed. */
function run(files: Record<string, string>, body: string, env = {}): unknown {
  const { root, at } = project(files);
  const url = (name: string): string => JSON.stringify(pathToFileURL(path.join(build, `${name}.js`)));
  const program = `
    import { createRequire } from 'node:module';
    import { disk } from ${url('files/disk')};
    import { readModule } from ${url('modules/read')};
    const api = Object.assign({}, ${ENTRIES.map((name) => `await import(${url(`assets/${name}`)})`)});
    const module = readModule(${JSON.stringify(at(A))}, disk);
    const owner = { id: 'ui.a', label: '${A}', file: module.file };
    const settings = { roots: [], sass: {}, preprocessors: {}, minify: false, sourceMaps: false, warn() {} };
    const loaded = () => ['sass', 'sass-1', 'postcss', 'esbuild', 'lightningcss'].filter((name) =>
      Object.keys(createRequire(process.execPath).cache).some((file) => file.replaceAll('\\\\', '/').includes('/node_modules/' + name + '/')));
    const bundle = () => api.bundleScripts([api.compileScripts(module.scripts, owner, settings, disk)], settings);
    const print = (value) => console.log(JSON.stringify(value));
    ${body}`;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], {
    cwd: root,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    timeout: 30_000,
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

test('each compiler loads when it is first needed', () => {
  const steps = run(
    {
      [A]: `${style('a { top: 0 }', 'css')}\n\`\`\`scss\nb { top: 0 }\n\`\`\`\n\`\`\`scss\ni { top: (4px / 2) }\n\`\`\`\n`,
    },
    `const workers = [];
    process.on('worker', (worker) => workers.push(worker));
    api.joinStyles([], { urls: 'linked', sourceMaps: false });
    api.bundleScripts([], settings);
    const steps = [loaded()];
    for (const fence of module.styles) {
      api.compileStyle(fence, owner, settings, disk);
      steps.push(loaded());
    }
    setImmediate(() => print([...steps, workers.length]));`,
  );
  expect(steps).toEqual([[], ['postcss'], ['sass', 'postcss'], ['sass', 'sass-1', 'postcss'], 0]);
});

test.each(['', 'api.releaseScriptBundler();'])('the build bundles, and the process ends by itself %s', (end) => {
  const code = run({ [A]: script('const n: number = 1; go(n);', 'ts') }, `print(bundle().code); ${end}`);
  expect(code).toContain('go(n)');
  expect(code).toContain('MutationObserver');
  expect(code).not.toContain(path.basename(build));
});

test('an esbuild that cannot run is an error, not a hang', () => {
  const { at } = project({ esbuild: 'not a program' });
  const body = 'try { bundle(); } catch (error) { print(error.code); }';
  expect(run({ [A]: script('go();') }, body, { ESBUILD_BINARY_PATH: at('esbuild') })).toBe('BUNDLER_FAILED');
});
