import fs from 'node:fs';
import path from 'node:path';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { catalogue } from '../../src/diagnostics/catalogue/index.ts';
import { withDefaults } from '../../src/engine/options.ts';
import vengeance from '../../src/index.ts';
import { withErrorCodes } from './error-codes.mjs';
import { pages, ROOT } from './pages.ts';

const tokensOf = (markdown) => new MarkdownIt({ html: true }).parse(markdown, {});

function linksOf(markdown) {
  const inline = tokensOf(markdown).flatMap(({ children }) => children ?? []);
  return inline.filter(({ type }) => type === 'link_open').map((link) => link.attrGet('href'));
}

/** As GitHub names them. */
function anchorsOf(markdown) {
  const titles = tokensOf(markdown).filter((_token, index, all) => all[index - 1]?.type === 'heading_open');
  return titles.map(({ content }) =>
    content
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('the error codes are those of the catalogue', () => {
  const page = pages.get('docs/errors.md');
  expect(page, 'Run `npm run docs:errors`.').toBe(withErrorCodes(page, catalogue));
});

test('the API page has a row for each option and method', () => {
  const starts = [
    ...Object.keys(withDefaults({})).map((name) => `${name}\``),
    ...Object.keys(vengeance()).map((name) => `${name}(`),
  ];
  expect(starts.filter((start) => !pages.get('docs/api.md').includes(`\n| \`${start}`))).toEqual([]);
});

test('the README links every page', () => {
  expect(['README.md', ...linksOf(pages.get('README.md'))]).toEqual(expect.arrayContaining([...pages.keys()]));
});

test.each([...pages.keys()])('the links of %s lead somewhere', (name) => {
  const broken = linksOf(pages.get(name)).filter((link) => {
    if (URL.canParse(link)) return false;
    const [file, anchor] = link.split('#');
    const target = file ? path.join(ROOT, path.dirname(name), file) : path.join(ROOT, name);
    return !fs.existsSync(target) || (anchor && !anchorsOf(fs.readFileSync(target, 'utf8')).includes(anchor));
  });
  expect(broken).toEqual([]);
});
