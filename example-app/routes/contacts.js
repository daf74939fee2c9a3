import express from 'express';

// A redirect names its notice, so a link can't put words of its own on the page.
const NOTICES = new Map([
  ['added', 'Contact added.'],
  ['saved', 'Changes saved.'],
  ['deleted', 'Contact deleted.'],
]);

/** The routes under `/contacts`. `model` is `contacts.Contact`. */
export function contactRoutes(store, model) {
  const router = express.Router();
  // A field with a default is optional, so its schema also allows null.
  const groups = model.schema.properties.group.enum.filter(Boolean);

  /** As `model.validateForm`, with the one check that a browser can't make. `id` is the contact being edited. */
  function check(fields, id) {
    const { value, errors } = model.validateForm(fields);
    const owner = errors?.email ? undefined : store.withEmail(value.email);
    if (!owner || owner.id === id) return { value, errors };
    return { value, errors: { ...errors, email: `${owner.name} already has this address.` } };
  }

  router.use((req, res, next) => {
    res.locals.notice = NOTICES.get(req.query.notice);
    next();
  });

  router.param('id', (_req, res, next, id) => {
    res.locals.contact = store.get(Number(id));
    next(res.locals.contact ? undefined : 'router');
  });

  router.get('/', (req, res) => {
    const query = typeof req.query.q === 'string' ? req.query.q.trim() : '';
    const group = groups.find((name) => name === req.query.group);
    res.render('contacts/list', { contacts: store.all(), query, group, groups });
  });

  router.get('/new', (_req, res) => res.render('contacts/new'));

  router.post('/', (req, res) => {
    const { value, errors } = check(req.body);
    if (errors) res.status(422).render('contacts/new', { values: req.body, errors });
    else res.redirect(303, `/contacts/${store.add(value).id}?notice=added`);
  });

  // The same for a script, which gets the new row as a fragment.
  router.post('/rows', (req, res) => {
    const { value, errors } = check(req.body);
    if (errors) res.status(422).json(errors);
    else res.status(201).renderModule('contacts.row', { contact: store.add(value), isNew: true });
  });

  router.get('/:id', (_req, res) => res.render('contacts/show'));

  router.get('/:id/edit', (_req, res) => res.render('contacts/edit', { values: res.locals.contact }));

  router.post('/:id', (req, res) => {
    const { id } = res.locals.contact;
    const { value, errors } = check(req.body, id);
    if (errors) return res.status(422).render('contacts/edit', { values: req.body, errors });
    store.replace(id, value);
    res.redirect(303, `/contacts/${id}?notice=saved`);
  });

  // A row's editor posts only some fields. The others keep their values.
  router.post('/:id/row', (req, res) => {
    const { contact } = res.locals;
    const { value, errors } = check({ ...contact, ...req.body }, contact.id);
    if (errors) return res.status(422).json(errors);
    const { name, email, phone = null, company = null, role = null, group } = store.replace(contact.id, value);
    res.json({ name, email, phone, company, role, group });
  });

  router.get('/:id/delete', (_req, res) => res.render('contacts/delete'));

  router.post('/:id/delete', (_req, res) => {
    store.remove(res.locals.contact.id);
    res.redirect(303, '/contacts?notice=deleted');
  });

  return router;
}
