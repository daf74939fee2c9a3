import { expect, onTestFinished, test, vi } from 'vitest';
import { build, stopEsbuild } from '../../src/assets/esbuild/build.ts';
import { project, thrownBy } from '../support/project.ts';

const bundle = () => build({ stdin: { contents: 'go()' } }).code;

// A render blocks while it waits for esbuild, so whatever befalls that must end the wait.
test.for([
  ['its process is killed', "require('node:child_process').spawn = spawnKilled", /service|EPIPE/],
  ['its thread crashes', "require('node:child_process').spawn = spawnAndCrash", /thread has ended/],
])('a build fails at once when %s, and the next one works', ([, code, reason]) => {
  const { at } = project({
    'fault.cjs': `const { spawn } = require('node:child_process');
      const spawnKilled = (...args) => { const child = spawn(...args); child.kill('SIGKILL'); return child; };
      const spawnAndCrash = (...args) => { process.nextTick(() => { throw new Error('Crash'); }); return spawnKilled(...args); };
      ${code};`,
  });
  // A test file that ran earlier in this process may have left a sound thread running.
  stopEsbuild();
  onTestFinished(stopEsbuild);
  // Each new thread loads what this names.
  vi.stubEnv('NODE_OPTIONS', `--require ${JSON.stringify(at('fault.cjs'))}`);
  const error = thrownBy(bundle);
  vi.unstubAllEnvs();
  expect(error).toMatchObject({ code: 'BUNDLER_FAILED', message: expect.stringMatching(reason) });
  expect(bundle()).toBe('go();\n');
});
