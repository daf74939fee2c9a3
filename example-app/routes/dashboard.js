import { cookieOf, remember } from '../cookies.js';

/** Each name is a module in `modules/widgets`. */
const WIDGETS = [
  { name: 'totals', label: 'Totals' },
  { name: 'favorites', label: 'Favorites' },
  { name: 'birthdays', label: 'Birthdays' },
  { name: 'recent', label: 'Recently added' },
  { name: 'groups', label: 'Groups' },
];

/** The names of widgets among `values`, in the dashboard's order. */
const widgetsAmong = (values) => WIDGETS.map(({ name }) => name).filter((name) => values.includes(name));

/** Shows the widgets that the visitor has chosen, or at first all of them. */
export function dashboard(store) {
  return (req, res) => {
    const chosen = cookieOf(req, 'widgets')?.split(' ') ?? WIDGETS.map(({ name }) => name);
    res.render('dashboard', { contacts: store.all(), widgets: WIDGETS, shown: widgetsAmong(chosen) });
  };
}

export function chooseWidgets(req, res) {
  remember(res, 'widgets', widgetsAmong([req.body?.show].flat()).join(' '));
  res.redirect(303, '/');
}
