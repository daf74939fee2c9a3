import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { CompiledTemplate } from '../../src/engine/compiled/template.ts';
import { site } from '../support/site.ts';
import { FILES, PAGE } from './live-example.ts';
import { pages, ROOT } from './pages.ts';

const BIOME = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');

function formatted(code, language) {
  const command = [BIOME, 'format', `--stdin-file-path=generated.${language}`];
  return execFileSync(process.execPath, command, { input: code, cwd: ROOT, encoding: 'utf8' });
}

/** What the engine makes of the page's module, by the name of the fence that shows it. */
function generated() {
  const compiled = vi.spyOn(CompiledTemplate.prototype, 'in');
  // In dev, the server's function also watches for promises.
  site(FILES, { assetBase: '', dev: false }).render();
  const functions = compiled.mock.results.map(({ value }) => `${value}`);
  compiled.mockRestore();
  const { views, render } = site(FILES, { assetBase: '' });
  const page = render();

  const [, html, state] = /<body>(.*<script[^>]*>)(.*)<\/script>/s.exec(page);
  // esbuild starts each file of a bundle with a comment that names it.
  const files = views.js().code.split(/^ *\/\/ .*\n/m);
  return {
    server: formatted(
      functions.find((code) => code.includes('m.ui.counter')),
      'js',
    ),
    html: `${html.replace(/-->(?=<[a-z]|<!--vg[[\]])/g, '-->\n')}…</script>\n`,
    state: formatted(state, 'json'),
    browser: formatted(
      files.find((code) => code.includes('$.count++')),
      'js',
    ),
  };
}

// To write the page afresh: npx vitest run walkthrough -u
test('the architecture page shows what a live module compiles to', async () => {
  const outputs = generated();
  const shown = [];
  const page = pages.get(PAGE).replace(/^(```\w+ generated=(\w+)\n).*?^```$/gms, (_fence, opening, name) => {
    shown.push(name);
    return `${opening}${outputs[name]}\`\`\``;
  });
  expect(shown).toEqual(Object.keys(outputs));
  await expect(page).toMatchFileSnapshot(path.join(ROOT, PAGE));
});
