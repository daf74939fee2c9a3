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

  /** What `form.field` needs to draw a form. */
  const formOf = (values = {}, errors = null) => ({ model, values, errors });

  /** The posted contact as `value`, or as `refused` the form to send back. `id` is the contact being edited. */
  function readPosted({ body = {} }, id) {
    let { value, errors } = model.validateForm(body);
    const owner = errors?.email ? undefined : store.withEmail(value.email);
    if (owner && owner.id !== id) errors = { ...errors, email: `${owner.name} already has this address.` };
    return errors ? { refused: formOf(body, errors) } : { value };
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
    res.render('contacts/list', { contacts: store.search({ query, group }), query, group, groups, form: formOf() });
  });

  router.get('/new', (_req, res) => res.render('contacts/new', { form: formOf() }));

  router.post('/', (req, res) => {
    const { value, refused } = readPosted(req);
    if (refused) res.status(422).render('contacts/new', { form: refused });
    else res.redirect(303, `/contacts/${store.add(value).id}?notice=added`);
  });

  // The same for a script, which gets a fragment: the new row, or the fields with their errors.
  router.post('/rows', (req, res) => {
    const { value, refused } = readPosted(req);
    if (refused) res.status(422).renderModule('contacts.quick-fields', { form: refused });
    else res.status(201).renderModule('contacts.row', { contact: store.add(value), isNew: true });
  });

  router.get('/:id', (_req, res) => res.render('contacts/show'));

  router.get('/:id/edit', (_req, res) => res.render('contacts/edit', { form: formOf(res.locals.contact) }));

  router.post('/:id', (req, res) => {
    const { id } = res.locals.contact;
    const { value, refused } = readPosted(req, id);
    if (refused) return res.status(422).render('contacts/edit', { form: refused });
    store.replace(id, value);
    res.redirect(303, `/contacts/${id}?notice=saved`);
  });

  router.get('/:id/delete', (_req, res) => res.render('contacts/delete'));

  router.post('/:id/delete', (_req, res) => {
    store.remove(res.locals.contact.id);
    res.redirect(303, '/contacts?notice=deleted');
  });

  return router;
}
