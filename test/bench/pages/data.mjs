// The locals of each page. They pass through JSON, so that their strings are flat, as those from a database are.
const user = { name: 'Ada Lovelace' };

const products = Array.from({ length: 100 }, (_, id) => ({
  id,
  name: id % 5 === 0 ? `Salt & pepper mill ${id}` : `Oak chopping board ${id}`,
  summary: `Made by hand in a run of ${id + 20}, and finished with ${id % 10 === 0 ? '"hard" wax' : 'linseed oil'}.`,
  image: `/images/${id}.jpg`,
  price: (9.5 + id * 1.25).toFixed(2),
  stock: id % 7,
  tags: ['kitchen', 'wood', 'gift'].slice(0, 1 + (id % 3)),
}));

const fields = [
  { name: 'name', label: 'Full name', value: 'Ada Lovelace' },
  { name: 'email', label: 'Email', value: 'ada@example', error: 'Enter an address like <name@example.com>.' },
  { name: 'city', label: 'City', value: 'London' },
];

const orders = Array.from({ length: 1000 }, (_, index) => ({
  id: 5000 + index,
  customer: index % 20 === 0 ? `Babbage & Sons ${index}` : `Customer number ${index}`,
  date: `2024-0${1 + (index % 9)}-${10 + (index % 19)}`,
  items: 1 + (index % 12),
  total: (20 + index * 0.35).toFixed(2),
  status: ['paid', 'sent', 'returned'][index % 3],
  late: index % 8 === 0,
}));

const account = { email: 'ada@example.com', city: 'London', plan: 'Free', status: 'Verified', since: 'March 2019' };

const rows = Array.from({ length: 200 }, (_, row) =>
  Array.from({ length: 10 }, (_none, column) => (column % 2 === 0 ? `Cell ${row}.${column}` : row * column)),
);

export const LOCALS = JSON.parse(
  JSON.stringify({
    results: { title: 'Search', user, query: 'oak & ash', products },
    small: { title: 'Your account', user, plan: 'Free', fields },
    table: { title: 'Orders', user, orders },
    widgets: { user, ...account, orders: 42, returns: 3, spent: '1,280.50', points: 128 },
    cells: { rows },
  }),
);

/** The whole pages. The others are fragments. */
export const WITH_LAYOUT = ['results', 'small', 'table'];
