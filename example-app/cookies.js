const SETTINGS = { httpOnly: true, sameSite: 'lax' };
const YEAR_MS = 365 * 24 * 60 * 60 * 1000;

/** A cookie's text, or `null`. Express encodes a value as a query's is encoded, so the same parser reads it. */
export function cookieOf(req, name) {
  return new URLSearchParams(req.get('Cookie')?.replaceAll('; ', '&')).get(`contacts-${name}`);
}

/** Keeps a visitor's choice for a year. */
export function remember(res, name, text) {
  res.cookie(`contacts-${name}`, text, { ...SETTINGS, maxAge: YEAR_MS });
}

/** Redirects to a page, which shows `notice` once. It goes by cookie, so that no link can put words on a page. */
export function redirectWithNotice(res, url, notice) {
  res.cookie('contacts-notice', notice, SETTINGS).redirect(303, url);
}

/** Middleware that moves a waiting notice from its cookie to the local `notice`. */
export function takeNotice(req, res, next) {
  res.locals.notice = cookieOf(req, 'notice');
  if (res.locals.notice) res.clearCookie('contacts-notice', SETTINGS);
  next();
}
