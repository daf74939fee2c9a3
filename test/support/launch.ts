// Starts the browsers. Each is started when a test first asks for it, and serves every later test of that worker.
import { createRequire } from 'node:module';
import { findBrowser, findFirefox, findHeadlessShell } from './find-browser.mjs';

// Both drivers are large, and a file whose browser tests are skipped needs neither.
const require = createRequire(import.meta.url);
const requireTool = createRequire(new URL('../package/tools/', import.meta.url));

export const EXECUTABLES = { Chromium: findHeadlessShell() ?? findBrowser(), Firefox: findFirefox() };

const CHROMIUM_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
];

/** A page lives for a second or so, which repays neither more processes nor an optimising compiler. */
const CHROMIUM_LEAN = [
  '--in-process-gpu',
  '--disable-software-rasterizer',
  '--js-flags=--no-turbofan,--no-maglev,--single-threaded-gc,--min-semi-space-size=16',
];

/** Firefox asks Mozilla's servers for settings, updates and its region unless each of them is turned off. */
const FIREFOX_OFFLINE = {
  'app.normandy.enabled': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.topsites.contile.enabled': false,
  'dom.push.connection.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.server': '',
  'toolkit.telemetry.unified': false,
};

/** Otherwise Firefox starts several processes for each context, which costs more than most tests do. */
const FIREFOX_FEW_PROCESSES = {
  'browser.newtab.preload': false,
  'dom.ipc.keepProcessesAlive.web': 1,
  'dom.ipc.processCount': 1,
  'dom.ipc.processPrelaunch.enabled': false,
  'fission.autostart': false,
};

const LAUNCHERS = {
  Chromium: (executablePath, { backForwardCache, isolatesFrames }) =>
    require('playwright-core').chromium.launch({
      executablePath,
      // Chrome has both by default, and the headless shell only when it is asked. Playwright also turns the cache off.
      args: [
        ...CHROMIUM_FLAGS,
        ...CHROMIUM_LEAN,
        backForwardCache && '--enable-bfcache',
        isolatesFrames && '--site-per-process',
      ].filter(Boolean),
      ignoreDefaultArgs: backForwardCache ? ['--disable-back-forward-cache'] : [],
    }),
  // This is Playwright 1.60, since later versions cannot open a context in Debian's Firefox.
  Firefox: (executablePath, { backForwardCache }) =>
    requireTool('playwright-for-firefox').firefox.launch({
      executablePath,
      channel: 'moz-firefox',
      // A release of Firefox ignores `services.settings.server` without this variable.
      env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
      firefoxUserPrefs: {
        ...FIREFOX_OFFLINE,
        ...FIREFOX_FEW_PROCESSES,
        'browser.sessionhistory.max_total_viewers': backForwardCache ? 3 : 0,
      },
    }),
};

const running = new Map();

/** The worker's Chromium or Firefox. The settings hold for a whole browser, so each set of them takes another. */
export function browserOf(name, settings) {
  const key = JSON.stringify([name, settings]);
  if (!running.has(key)) running.set(key, LAUNCHERS[name](EXECUTABLES[name], settings));
  return running.get(key);
}

export async function closeBrowsers() {
  // A browser that did not start has failed its tests already.
  await Promise.allSettled([...running.values()].map(async (browser) => (await browser).close()));
  running.clear();
}
