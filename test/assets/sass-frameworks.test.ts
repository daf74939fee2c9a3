import fs from 'node:fs';
import path from 'node:path';
import * as sass1 from 'sass-1';
import { expect, test } from 'vitest';
import { lend, TOOLS } from '../package/install.ts';
import { A, site, style } from './support.ts';

const PACKAGES = path.join(TOOLS, 'node_modules');

const imports = (folder, names) => names.split(' ').map((name) => `@import "${folder}/${name}";`);
const fromSass1 = (code) =>
  sass1.compileString(code, { loadPaths: [PACKAGES], charset: false, logger: sass1.Logger.silent }).css;

function siteWith(name, code) {
  const s = site({ [A]: style(code) }, { sass: { silenceDeprecations: ['import'] }, sourceMaps: false });
  lend(name, s.root, TOOLS);
  return s;
}

// All of Bootstrap 5 is compiled by the test of its recipe.
const BOOTSTRAP_5 = imports('bootstrap/scss', 'functions variables variables-dark maps mixins root buttons dropdown');

test.each([
  ['bootstrap', ['$primary: #123456;', ...BOOTSTRAP_5].join('\n'), '--bs-primary-rgb: 18, 52, 86'],
  ['bootstrap-4', '@use "bootstrap-4/scss/bootstrap" with ($primary: #123456);', '--primary: #123456'],
  ['bulma', '$primary: #123456;\n@import "bulma/bulma";', 'background-color: #123456'],
])('%s gives the CSS that Sass 1 gives, with no warning', (name, code, changed) => {
  const s = siteWith(name, code);
  const css = s.css().code;
  expect(css).toContain(changed);
  expect(css.trim()).toBe(fromSass1(code).trim());
  expect(s.warnings).toEqual([]);
});

test('Font Awesome 4, which Sass 2 does not refuse, gives the CSS that Sass 1 gives, and its fonts', () => {
  const code = '@use "font-awesome/scss/font-awesome";';
  const s = siteWith('font-awesome', code);
  const [{ body, staticFiles }] = s.styles();
  const withoutUrls = (css) => css.replace(/url\(.*?\)/g, 'url()').trim();
  expect(withoutUrls(body.css)).toBe(withoutUrls(fromSass1(code)));
  expect(s.warnings).toEqual([]);

  expect(staticFiles.map(({ name }) => path.extname(name)).sort()).toEqual(['.eot', '.svg', '.ttf', '.woff', '.woff2']);
  for (const { name, bytes } of staticFiles) {
    const original = path.join(PACKAGES, `font-awesome/fonts/fontawesome-webfont${path.extname(name)}`);
    expect(bytes.equals(fs.readFileSync(original))).toBe(true);
    expect(body.css).toContain(`vengeance/${name}`);
  }
});
