import fs from 'node:fs';
import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');

const docs = fs.readdirSync(path.join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));

/** The text of the README and of each page of the docs, by its path. */
export const pages = new Map(
  ['README.md', ...docs.map((name) => `docs/${name}`)].map((name) => [
    name,
    fs.readFileSync(path.join(ROOT, name), 'utf8'),
  ]),
);
