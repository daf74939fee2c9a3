import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { add } from '../../src/sharing/add.ts';
import { install } from '../../src/sharing/install.ts';
import { remove } from '../../src/sharing/remove.ts';
import { update } from '../../src/sharing/update.ts';
import { cliProject } from '../cli/support.ts';
import { md } from '../support/project.ts';
import { github, TOKEN } from './github.ts';

export const LOCK = 'vengeance.lock.json';

export const module = (Template, Dependencies) => md({ Template, ...(Dependencies && { Dependencies }) });

/** Every file and folder below `root`, with its bytes. */
export function snapshot(root) {
  const contentOf = (file) => (fs.statSync(file).isFile() ? fs.readFileSync(file, 'latin1') : null);
  return Object.fromEntries(
    fs.readdirSync(root, { recursive: true }).map((name) => [name, contentOf(path.join(root, name))]),
  );
}

/** A stand-in for GitHub, and a maker of projects whose commands know only that one. */
export async function world() {
  const hub = await github();
  function project(files = {}) {
    const made = cliProject(files, { env: { GITHUB_API_URL: hub.address, GITHUB_TOKEN: TOKEN } });
    const roots = [made.at('views/modules'), made.at('modules')];
    const workspace = { folder: made.root, viewFolders: [made.at('views')], roots, ownRoots: roots };
    const settings = ({ force = false, dryRun = false, ...network } = {}) => ({
      workspace: { ...workspace, home: roots.find((root) => fs.existsSync(root)) ?? roots[1] },
      network: { api: new URL(hub.address), token: TOKEN, timeout: 20_000, onStep() {}, ...network },
      force,
      dryRun,
    });
    return {
      ...made,
      settings,
      lock: () => JSON.parse(made.read(LOCK)),
      // These run in the test's own process, which is quicker than `run`.
      add: (source, { as, ...flags } = {}) => add(source, as, settings(flags)),
      install: (flags) => install(settings(flags)),
      update: (name, flags) => update(name, settings(flags)),
      uninstall: (name, flags) => remove(name, settings(flags)),
      /** Checks that `action` fails with this code and changes nothing, and gives the message. */
      async refuses(code, action) {
        const before = snapshot(made.root);
        const error = await action().then(
          () => undefined,
          (thrown) => thrown,
        );
        expect(error?.code, error?.stack).toBe(code);
        expect(snapshot(made.root)).toEqual(before);
        return error.message;
      },
    };
  }
  return { hub, project };
}
