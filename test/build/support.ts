import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { cliProject } from '../cli/support.ts';

/** Runs the real command on these files, and gives the project with the default export of its build. */
export async function builtProject(files, ...flags) {
  const project = cliProject(files);
  expect(await project.run('build', '--out', 'built', ...flags)).toMatchObject({ code: 0 });
  return { ...project, built: await load(project.at('built/index.mjs')) };
}

export async function load(file) {
  return (await import(/* @vite-ignore */ pathToFileURL(file).href)).default;
}

/** A fragment's ids and the key of its state are random. */
export function settled(html) {
  const key = /data-vg-state="(\w{6,})"|\bv(\w{8,10})-\d/.exec(html);
  return key ? html.replaceAll(key[1] ?? key[2], 'KEY') : html;
}
