import { cookieOf, remember } from '../cookies.js';

/** The view lists the widgets, and each loads its own data. `?wait` is for a visitor without JavaScript. */
export function dashboard(req, res) {
  const locals = { chosen: cookieOf(req, 'widgets')?.split(' ') };
  if ('wait' in req.query) res.render('dashboard', locals);
  else res.renderStream('dashboard', locals);
}

/** The view passes over a name that is no widget's, so only the size of the cookie is limited here. */
export function chooseWidgets(req, res) {
  const names = [req.body?.show ?? []].flat().filter((name) => /^[a-z]{1,20}$/.test(name));
  remember(res, 'widgets', names.slice(0, 20).join(' '));
  res.redirect(303, '/');
}
