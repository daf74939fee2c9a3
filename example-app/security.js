// No inline script, inline style or eval is allowed, and Vengeance needs none.
const POLICY = [
  "default-src 'self'",
  "script-src 'self'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'self'",
].join('; ');

/** Sets the Content Security Policy, and refuses forms that a browser posts from another site. */
export function security(req, res, next) {
  res.set({ 'Content-Security-Policy': POLICY, 'X-Content-Type-Options': 'nosniff' });
  const isForeign = ['cross-site', 'same-site'].includes(req.get('Sec-Fetch-Site'));
  if (req.method !== 'POST' || !isForeign) return next();
  next(Object.assign(new Error('This form was sent from another site.'), { status: 403, expose: true }));
}
