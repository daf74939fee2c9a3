import { SORTS } from '../store.js';

const PAGE_SIZE = 20;

/** One page of the contacts that `?q=`, `?group=` and `?sort=` ask for. A value that makes no sense is ignored. */
export function contactList(store, groups) {
  return (req, res) => {
    const filter = {
      q: typeof req.query.q === 'string' ? req.query.q : '',
      group: groups.find((name) => name === req.query.group) ?? '',
      sort: (SORTS.find(({ name }) => name === req.query.sort) ?? SORTS[0]).name,
    };
    const found = store.search(filter);
    const pages = Math.max(1, Math.ceil(found.length / PAGE_SIZE));
    // A page past the end becomes the last one, as when its only contact has just been deleted.
    const page = Math.min(Math.max(1, Number.parseInt(req.query.page, 10) || 1), pages);
    const contacts = found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
    const here = req.originalUrl;
    res.render('contacts/list', { contacts, total: found.length, page, pages, filter, groups, sorts: SORTS, here });
  };
}
