import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';

/** `npm test` installs it. */
const { default: WORKERD, compatibilityDate } = createRequire(new URL('edge/', import.meta.url))('workerd');

/** Runs these files of a project, the first as the worker, with none of Node's APIs. Gives the origin. */
export async function inWorkerd(root, ...files) {
  const config = `
using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [${files.map((file) => `(name = "${file}", esModule = embed "${file}")`)}],
    compatibilityDate = "${compatibilityDate}",
    compatibilityFlags = ["no_nodejs_compat", "no_nodejs_compat_v2"],
  ))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;
  fs.writeFileSync(path.join(root, 'config.capnp'), config);
  const child = spawn(WORKERD, ['serve', 'config.capnp', '--control-fd=3'], {
    cwd: root,
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [message] = await Promise.race([
    once(child.stdio[3], 'data'),
    once(child, 'exit').then(() => expect.unreachable()),
  ]);
  return `http://127.0.0.1:${JSON.parse(String(message).split('\n')[0]).port}`;
}
