import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

const USUAL_LANGUAGE = { Template: 'pug', Style: 'scss', Scripts: 'js', Defaults: 'json', Examples: 'pug' };

/** A module file, from `{ Section: code }` or `{ Section: [fenceInfo, code] }`. The first code is on line 3. */
export function md(sections) {
  return Object.entries(sections)
    .map(([heading, value]) => {
      const [info, code] = Array.isArray(value) ? value : [USUAL_LANGUAGE[heading] ?? 'yaml', value];
      return `## ${heading}\n\`\`\`${info}\n${code}\n\`\`\`\n`;
    })
    .join('\n');
}

/** A whole page, with these lines as its body. */
export function htmlPage(...lines) {
  return ['doctype html', 'html', '  head', '  body', ...lines.map((line) => `    ${line}`)].join('\n');
}

/** A temporary folder that holds `files`, and goes when the test ends. */
export function project(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  const at = (name) => path.join(root, name);
  const write = (name, content) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { root, at, write, remove: (name) => fs.rmSync(at(name), { recursive: true }) };
}

/** What `action` throws. Fails the test if it throws nothing. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error, but none was thrown.');
}
