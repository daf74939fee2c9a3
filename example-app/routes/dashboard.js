/** Each name is a module in `modules/widgets`. */
const WIDGETS = [
  { name: 'totals', label: 'Totals' },
  { name: 'favorites', label: 'Favorites' },
  { name: 'birthdays', label: 'Birthdays' },
  { name: 'recent', label: 'Recently added' },
  { name: 'groups', label: 'Groups' },
];

/** Shows the widgets that `?show=` names, in that order, or all of them if it names none. */
export function dashboard(store) {
  const names = WIDGETS.map(({ name }) => name);
  return (req, res) => {
    const chosen = [...new Set([req.query.show].flat())].filter((name) => names.includes(name));
    res.render('dashboard', { contacts: store.all(), widgets: WIDGETS, shown: chosen.length > 0 ? chosen : names });
  };
}
