import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import express from 'express';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../support/site.ts';
import { APP_FOLDER } from './support.ts';

function start(port, settings = {}) {
  const env = { ...process.env, ...settings, PORT: port };
  const child = spawn(process.execPath, [path.join(APP_FOLDER, 'server.js')], { cwd: os.tmpdir(), env });
  onTestFinished(() => void child.kill());
  return child;
}

test('in production the server starts from any folder, on loopback, and prints its address', async () => {
  const [line] = await once(start('0', { NODE_ENV: 'production' }).stdout, 'data');
  const [address] = String(line).match(/http:\/\/127\.0\.0\.1:\d+\//);
  expect(await (await fetch(`${address}vengeance.css`)).text()).toContain('--accent');
  expect(await (await fetch(address)).text()).toContain('>Dashboard</h1>');
});

test('a port that is in use is named, with the fix', async () => {
  const { port } = new URL(await listen(express()));
  const child = start(port);
  const [message, [code]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  expect(message).toContain(`Port ${port} is in use. Set PORT`);
  expect(code).toBe(1);
});
