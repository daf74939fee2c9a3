import { cookieOf, remember } from '../cookies.js';

/** Each but the first is a module root in `themes/`. */
export const THEMES = ['default', 'midnight'];

export function themeOf(req, res) {
  res.vary('Cookie');
  return THEMES.find((theme) => theme === cookieOf(req, 'theme')) ?? THEMES[0];
}

/** Remembers the posted theme, and goes back to the page that the form was on. */
export function chooseTheme(req, res) {
  const theme = THEMES.find((name) => name === req.body?.theme) ?? THEMES[0];
  const from = req.get('Referer');
  remember(res, 'theme', theme);
  res.redirect(303, from?.startsWith(`${req.protocol}://${req.get('Host')}/`) ? from : '/');
}
