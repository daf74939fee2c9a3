// What dev says once about a set-up that works, but likely not as it was meant to.

import type { Locals } from '../render/types.ts';
import type { Response } from './types.ts';

export const ENGINE_HINT =
  'The routes are mounted, but Express will render the views with stock Pug, which knows no modules. ' +
  "Register the engine too, as in `app.engine('pug', vengeance({ app }))`.";
export const MOUNT_HINT =
  'Styles and scripts are inlined into each page. To serve /vengeance.css and /vengeance.js instead, write ' +
  '`vengeance({ app })`, or put `app.use(views)` ahead of your routes and other middleware.';
export const ORDER_HINT =
  'A request was rendered without passing the middleware, so the styles and scripts of its page are inlined. ' +
  'An earlier route answered it, or an earlier middleware failed. To link them there too, mount Vengeance first.';
export const RELOAD_HINT =
  '`liveReload` works only on pages whose request passed the middleware. Write `vengeance({ app, liveReload: true })`, ' +
  'or put `app.use(views)` ahead of your routes.';

const POLICY_HEADERS = ['Content-Security-Policy', 'Content-Security-Policy-Report-Only'];

/** For a page with inline assets and no `cspNonce`. Undefined where nothing shows that its policy asks for a nonce. */
export function nonceHint(response: Response | undefined, locals: Locals): string | undefined {
  const policy = POLICY_HEADERS.map((name) => response?.getHeader(name) ?? '').join();
  const nonce = /'nonce-([^']+)'/i.exec(policy)?.[1];
  // Without the middleware the response is out of reach, and only a local's name can tell.
  const local = response
    ? nonce && Object.keys(locals).find((name) => locals[name] === nonce)
    : locals.nonce && 'nonce';
  if (!nonce && !local) return undefined;
  return (
    'This page has inline styles or scripts, and its Content-Security-Policy asks for a nonce, but there is no local ' +
    `\`cspNonce\`, so a browser may refuse them. Set \`res.locals.cspNonce\` to ${local ? `\`res.locals.${local}\`` : 'the nonce'}.`
  );
}

/** A whole document with no head is taken for a fragment, and so links nothing. */
export function lacksHead(html: string): boolean {
  return /^\s*<(?:!doctype html|html)[\s>]/i.test(html) && !/<\/head[\s>]/i.test(html);
}

export function headHint(view: string): string {
  return `The page of ${view} has no \`head\`, so it links none of its styles and scripts. Give it one, even if empty.`;
}
