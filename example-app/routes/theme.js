/** Each but the first is a module root in `themes/`. */
export const THEMES = ['default', 'midnight'];

const COOKIE = 'contacts-theme';

export function themeOf(req, res) {
  res.vary('Cookie');
  const cookies = req.get('Cookie')?.split('; ') ?? [];
  return THEMES.find((theme) => cookies.includes(`${COOKIE}=${theme}`)) ?? THEMES[0];
}

/** Remembers the posted theme, and goes back to the page that the form was on. */
export function chooseTheme(req, res) {
  const theme = THEMES.find((name) => name === req.body?.theme) ?? THEMES[0];
  const from = req.get('Referer');
  res.cookie(COOKIE, theme, { httpOnly: true, sameSite: 'lax' });
  res.redirect(303, from?.startsWith(`${req.protocol}://${req.get('Host')}/`) ? from : '/');
}
