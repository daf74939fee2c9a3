import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import { TypeChecker } from '../../src/typecheck/checker.ts';
import { CASES, SHARED_FILES } from './cases.ts';

export const REPOSITORY = path.resolve(import.meta.dirname, '../..');

/** Gives a project a TypeScript of its own, and the types of Node. */
export function install(root, typescript = 'node_modules/typescript') {
  fs.mkdirSync(path.join(root, 'node_modules'), { recursive: true });
  fs.symlinkSync(path.join(REPOSITORY, typescript), path.join(root, 'node_modules/typescript'));
  fs.symlinkSync(path.join(REPOSITORY, 'node_modules/@types'), path.join(root, 'node_modules/@types'));
}

export function engineOf(views, options = {}) {
  return new Engine({ views, dev: true, cacheDir: false, ...options }, () => {});
}

/** A file's text with each fault between « and ». */
export function marked(text, faults) {
  const lines = text.split(/\r?\n/);
  for (const { at, length } of faults.toSorted((a, b) => b.at.column - a.at.column)) {
    const [line, from] = [lines[at.line - 1], at.column - 1];
    lines[at.line - 1] = `${line.slice(0, from)}«${line.slice(from, from + length)}»${line.slice(from + length)}`;
  }
  return lines.join(text.includes('\r') ? '\r\n' : '\n');
}

/** Tests all of `CASES` in one run of the compiler. Each file must get just the faults that it marks. */
export function testCases(typescript) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-')));
  const cases = Object.entries(CASES).map(([title, { module, view, files, says = [] }], index) => ({
    title,
    says,
    files: {
      ...files,
      ...(module && { [`modules/t/c${index}.md`]: module }),
      ...(view && { [`views/c${index}.pug`]: view }),
    },
  }));
  const clean = (text) => text.replace(/[«»]/g, '');
  let faults = [];

  beforeAll(() => {
    for (const [name, text] of [SHARED_FILES, ...cases.map(({ files }) => files)].flatMap(Object.entries)) {
      fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
      fs.writeFileSync(path.join(root, name), clean(text));
    }
    install(root, typescript);
    const checker = new TypeChecker(root);
    faults = checker.check(engineOf(path.join(root, 'views'), { scripts: { define: { DEBUG: 'true' } } }).begin());
    checker.close();
  }, 120_000);
  afterAll(() => fs.rmSync(root, { recursive: true }));

  const shared = { title: 'what the cases share is sound', files: SHARED_FILES, says: [] };
  test.each([shared, ...cases].map((one) => [one.title, one]))('%s', (_title, { files, says }) => {
    const messages = Object.entries(files).flatMap(([name, text]) => {
      const own = faults.filter(({ at }) => at.file.filename === path.join(root, name));
      expect(marked(clean(text), own), own.map(({ message }) => message).join('\n')).toBe(text);
      return own.map(({ message }) => message);
    });
    for (const words of says) expect(messages.join('\n')).toContain(words);
    expect(messages.join('\n')).not.toMatch(/v\$|\.md\.|\.pug\./);
  });
}
