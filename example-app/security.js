import { randomBytes } from 'node:crypto';

/** No eval is allowed, and no script or style but those from `source`. Vengeance needs no more. */
const policyFor = (source) =>
  [
    "default-src 'self'",
    `script-src ${source}`,
    `style-src ${source}`,
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'self'",
  ].join('; ');

/** Sets the Content Security Policy, and refuses forms that a browser posts from another site. */
export function security({ withNonce }) {
  return (req, res, next) => {
    // Vengeance puts the local `cspNonce` on every tag that it writes.
    if (withNonce) res.locals.cspNonce = randomBytes(16).toString('base64');
    const policy = policyFor(withNonce ? `'nonce-${res.locals.cspNonce}'` : "'self'");
    res.set({ 'Content-Security-Policy': policy, 'X-Content-Type-Options': 'nosniff' });

    const isForeign = ['cross-site', 'same-site'].includes(req.get('Sec-Fetch-Site'));
    if (req.method !== 'POST' || !isForeign) return next();
    next(Object.assign(new Error('This form was sent from another site.'), { status: 403, expose: true }));
  };
}
