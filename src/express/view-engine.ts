import type { App } from '../engine/options.ts';
import { extensionOf, PUG_EXTENSIONS } from '../files/pug-names.ts';

/** The extension that the app gives a view named without one, and what is registered to render it. */
function viewEngineOf(app: App | undefined): { extension?: string; render?: unknown } {
  const setting = app?.get('view engine');
  if (typeof setting !== 'string') return {};
  const extension = setting.startsWith('.') ? setting : `.${setting}`;
  return { extension, render: (app as { engines?: Record<string, unknown> }).engines?.[extension] };
}

/** Completes a name as `res.render` does, unless the app's usual views belong to another engine than `views`. */
export function withExtension(view: string, app: App | undefined, views: object): string {
  const { extension, render } = viewEngineOf(app);
  return render === views && !extensionOf(view) ? view + extension : view;
}

/** With no engine registered, Express loads the package that is named as the extension is. */
export function leavesViewsToPug(app: App | undefined): boolean {
  const { extension, render } = viewEngineOf(app);
  return !render && PUG_EXTENSIONS.includes(extension ?? '');
}
