// Sees that the browser tests have a browser: installs Debian's where it can, and otherwise says so.
import { spawnSync } from 'node:child_process';
import { findBrowser } from '../test/support/find-browser.mjs';

if (!findBrowser() && process.getuid?.() === 0) {
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  spawnSync('apt-get', ['update', '-qq'], options);
  spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', 'chromium'], options);
}

if (!findBrowser()) {
  const rule = '!'.repeat(78);
  const outcome = process.env.CI ? 'Under CI that is a failure.' : 'THE BROWSER TESTS WILL BE SKIPPED.';
  console.error(`${rule}\nNo Chromium or Chrome on PATH, and CHROME_BIN is not set.\n${outcome}\n${rule}`);
  if (process.env.CI) process.exitCode = 1;
}
