// Sees that the browser tests have their browsers: installs Debian's where it can, and otherwise says so.
import { spawnSync } from 'node:child_process';
import { findBrowser, findFirefox, findHeadlessShell } from '../test/support/find-browser.mjs';

const DEBIAN_PACKAGES = {
  chromium: findBrowser,
  'chromium-headless-shell': findHeadlessShell,
  'firefox-esr': findFirefox,
};

const wanted = Object.keys(DEBIAN_PACKAGES).filter((name) => !DEBIAN_PACKAGES[name]());
if (wanted.length > 0 && process.getuid?.() === 0) {
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  spawnSync('apt-get', ['update', '-qq'], options);
  // One at a time, since apt-get installs nothing if it lacks one of the packages that it is asked for.
  for (const name of wanted) spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', name], options);
}

if (!findHeadlessShell() && !findBrowser()) warn('No Chromium or Chrome on PATH, and CHROME_BIN is not set.');
if (!findFirefox()) warn('No Firefox on PATH, and FIREFOX_BIN is not set.');

function warn(lack) {
  const rule = '!'.repeat(78);
  const outcome = process.env.CI ? 'Under CI that is a failure.' : 'THE TESTS IN THAT BROWSER WILL BE SKIPPED.';
  console.error(`${rule}\n${lack}\n${outcome}\n${rule}`);
  if (process.env.CI) process.exitCode = 1;
}
