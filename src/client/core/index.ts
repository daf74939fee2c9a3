import { pageRegistry } from '../registry.ts';
import * as instances from './instances.ts';
import * as observables from './observable.ts';
import * as page from './page.ts';
import * as signals from './signals.ts';

// The parts of binding that hold state. A page may have several bundles, and all use those of the first.

const own = [
  instances.activate,
  instances.instance,
  observables.observable,
  page.define,
  page.pauseWatching,
  page.store,
  signals.dispose,
  signals.effect,
  signals.onCleanup,
  signals.track,
  signals.trigger,
  signals.within,
] as const;

const registry = pageRegistry();
registry.core1 ??= own;

export const [
  activate,
  instance,
  observable,
  define,
  pauseWatching,
  store,
  dispose,
  effect,
  onCleanup,
  track,
  trigger,
  within,
] = registry.core1 as typeof own;

Object.assign(window, { Vengeance: { instance, store } });
