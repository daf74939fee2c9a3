// Middleware such as express-flash wraps `res.render` to add locals, so `res.renderBlock` and
// `res.renderStream` have to call that. But at the bottom of `res.render`, Express's `app.render` would look for the view by its own rules and hand it to whichever
// engine has its extension. So the render carries our own last step among its locals, and `app.render` yields to it.

import type { App } from '../engine/options.ts';
import type { Locals } from '../render/types.ts';
import type { Response } from './types.ts';
import type { Callback } from './waiting.ts';

type Finish = (view: string, locals: Locals, done: Callback) => void;
type AppRender = (this: App, view: string, options?: Locals, done?: Callback) => unknown;

/** A plain key, so that it outlasts middleware that copies the locals. */
const KEY = '_vengeance';
/** No data of a request can be among these. Each is taken once, as a layout may be rendered with the same locals. */
const waiting = new WeakSet<Finish>();
const prepared = new WeakSet<App>();

/** Calls `res.render(view, locals)` with all that wraps it, and lets `finish` make the HTML. */
export function throughRender(res: Response, app: App, view: string, locals: Locals, finish: Finish): void {
  if (!prepared.has(app)) prepare(app as App & { render: AppRender });
  waiting.add(finish);
  res.render?.(view, { ...locals, [KEY]: finish });
}

function prepare(app: App & { render: AppRender }): void {
  prepared.add(app);
  const { render } = app;
  app.render = function (...args) {
    const [view, options, done] = args;
    if (!done || !waiting.delete(options?.[KEY] as Finish)) return render.apply(this, args);
    const { [KEY]: finish, _locals: ofResponse, ...own } = options as Locals;
    return (finish as Finish)(view, { ...this.locals, ...(ofResponse as Locals), ...own }, done);
  };
}
