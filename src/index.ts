import './files/installed.ts';
import type { PugPlugin } from './compiler/parse/settings.ts';
import { VengeanceError } from './diagnostics/error.ts';
import type { Options } from './engine/options.ts';
import { withVengeance } from './engine/plugin.ts';
import { createViews, type Views } from './express/views.ts';

/**
 * Makes the view engine, which is also the middleware that serves `/vengeance.css` and `/vengeance.js`.
 *
 * @example
 * app.engine('pug', vengeance({ app }));
 * app.set('view engine', 'pug');
 */
function vengeance(options?: Options): Views;
/** With two arguments, the same as `withVengeance`. */
function vengeance<Given extends object>(
  pugSettings: Given | undefined,
  vengeanceSettings: Options | undefined,
): Given & { plugins: PugPlugin[] };
function vengeance(...args: [first?: object | undefined, second?: Options | undefined]): object {
  // Express calls an engine or a middleware with a callback last.
  if (typeof (args as unknown[])[2] === 'function') {
    throw new VengeanceError('INVALID_OPTION', {
      message: 'Express was given `vengeance` itself, and not what it returns.',
      fix: "Call it: `app.engine('pug', vengeance({ app }))`.",
    });
  }
  return args.length === 2 ? withVengeance(...args) : createViews(args[0] ?? {});
}

// `require('vengeance')` gives the function, so the named exports hang on it too.
vengeance.withVengeance = withVengeance;
vengeance.VengeanceError = VengeanceError;

export default vengeance;
export type { Inspection } from './engine/inspect.ts';
export type { ModelValue, ModuleArguments, ViewLocals } from './engine/project-types.ts';
export type { Model } from './schema/runtime/types.ts';
export type { Options, Views };
export { VengeanceError, vengeance as 'module.exports', withVengeance };
