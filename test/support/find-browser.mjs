import fs from 'node:fs';
import path from 'node:path';

const CHROMIUM = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];
const HEADLESS_SHELL = ['chromium-headless-shell', 'chrome-headless-shell'];
const FIREFOX = ['firefox-esr', 'firefox', 'firefox.exe'];

/** The browser named by CHROME_BIN, else the first Chromium or Chrome on PATH. */
export const findBrowser = () => process.env.CHROME_BIN || onPath(CHROMIUM);

/** Chromium without its user interface, which opens a page for a third of the work. CHROME_BIN overrides it. */
export const findHeadlessShell = () => process.env.CHROME_BIN || onPath(HEADLESS_SHELL);

/** The browser named by FIREFOX_BIN, else the first Firefox on PATH. */
export const findFirefox = () => process.env.FIREFOX_BIN || onPath(FIREFOX);

function onPath(names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find((file) => fs.existsSync(file));
}
