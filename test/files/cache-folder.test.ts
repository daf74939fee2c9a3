import fs from 'node:fs';
import { expect, test } from 'vitest';
import { CacheFolder } from '../../src/files/cache-folder.ts';
import { sha256 } from '../../src/files/recording.ts';
import { project } from '../support/project.ts';

const LIMIT = 100 * 4096;
const key = (n) => sha256(String(n));

test('a folder stays within its limit, keeps what is in use, and leaves other files alone', () => {
  const { at } = project({ 'cache/notes.txt': 'Mine.' });
  const entries = () => fs.readdirSync(at('cache')).filter((name) => name.endsWith('.vengeance'));
  const longAgo = (n) => new Date(1e12 + n * 1000);
  let cache = new CacheFolder(at('cache'), LIMIT);
  for (let n = 0; n < 300; n++) {
    // Another process takes over now and then.
    if (n % 70 === 69) cache = new CacheFolder(at('cache'), LIMIT);
    cache.write(key(n), `text ${n}`);
    fs.utimesSync(at(`cache/${key(n)}.vengeance`), longAgo(n), longAgo(n));
    expect(cache.read(key(0))).toBe('text 0');
    expect(entries().length).toBeLessThanOrEqual(100);
  }
  expect([1, 240, 299].map((n) => cache.read(key(n)))).toEqual([undefined, 'text 240', 'text 299']);
  expect(fs.readdirSync(at('cache')).filter((name) => !name.endsWith('.vengeance'))).toEqual(['notes.txt']);
});

test('an entry that would take much of the folder is not kept', () => {
  const cache = new CacheFolder(project().root, LIMIT);
  cache.write(key(1), 'a'.repeat(LIMIT / 2));
  expect(cache.read(key(1))).toBeUndefined();
});

test('a folder that it made is hidden from git', () => {
  const { at } = project();
  new CacheFolder(at('a/b')).write(key(1), '');
  expect(fs.readFileSync(at('a/b/.gitignore'), 'utf8')).toBe('*\n');
});
