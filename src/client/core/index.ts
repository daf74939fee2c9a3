import { registry } from '../registry.ts';
import * as instances from './instances.ts';
import * as observables from './observable.ts';
import * as page from './page.ts';
import { revive } from './revive.ts';
import * as signals from './signals.ts';

// The core is the part of binding that holds state: the signal graph, the instances and the store. A page may run
// several bundles, such as the site's own and one that a fragment brought, and all of them must share that state. So
// the first bundle leaves its functions in the page's registry, and every bundle exports those. The code in `sites/`
// imports stateful functions from here, and never from the files that define them.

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
  revive,
] as const;

export type Core = typeof own;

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
] = registry.core1 as Core;

Object.assign(window, { Vengeance: { instance, store } });
