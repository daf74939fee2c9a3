import fs from 'node:fs';
import { vi } from 'vitest';
import { runProgram } from '../../src/cli/program.ts';
import { cliProject } from './support.ts';

/** A process has one working directory and one output, so commands take turns. */
let lastTurn: Promise<unknown> = Promise.resolve();

/**
 * A `cliProject` whose commands run in the test's own process, where the compiler and Sass are loaded already. One that
 * has options for its process, or a config file for Node to load, still gets the built command.
 */
export function inProcessProject(files = {}) {
  const project = cliProject(files);
  function run(...args) {
    const hasConfig =
      args.includes('--config') || fs.readdirSync(project.root).some((name) => name.includes('.config.'));
    if (hasConfig || typeof args.at(-1) === 'object') return project.run(...args);
    const turn = lastTurn.then(() => runIn(project.root, args));
    lastTurn = turn.catch(() => {});
    return turn;
  }
  return { ...project, run };
}

async function runIn(folder, args) {
  const printed = { stdout: '', stderr: '' };
  const spies = Object.keys(printed).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
      printed[name] += text;
      done?.();
      return true;
    }),
  );
  const before = process.cwd();
  process.chdir(folder);
  try {
    await runProgram(args);
    return { code: process.exitCode ?? 0, signal: null, ...printed };
  } finally {
    process.exitCode = undefined;
    process.chdir(before);
    for (const spy of spies) spy.mockRestore();
  }
}
