import express from 'express';
import { redirectWithNotice } from '../cookies.js';
import { contactList } from './contact-list.js';

/**
 * The routes under `/contacts`. `model` is `contacts.Contact`. They are written as for a site with no JavaScript: a GET
 * renders a page, and a POST redirects or renders its form again. For a frame, `res.render` sends only that part.
 */
export function contactRoutes(store, model) {
  const router = express.Router();
  const fields = model.schema.properties;
  // A field with a default is optional, so its schema also allows null.
  const groups = fields.group.enum.filter(Boolean);

  const differences = (a, b) => Object.keys(fields).filter((name) => (a[name] || '') !== (b[name] || ''));

  /** As `model.validateForm`, with the one check that a browser can't make. `owner` has that email address already. */
  function check(body, id) {
    const { value, errors } = model.validateForm(body);
    const owner = errors?.email ? undefined : store.withEmail(value.email);
    if (!owner || owner.id === id) return { value, errors };
    return { value, owner, errors: { ...errors, email: `${owner.name} already has this address.` } };
  }

  router.use((req, res, next) => {
    // A form that was opened from the list goes back to the same search and page, and never to another site.
    const { back } = req.query;
    res.locals.back = typeof back === 'string' && /^\/contacts\/?(\?|$)/.test(back) ? back : undefined;
    res.locals.query = res.locals.back ? `?${new URLSearchParams({ back })}` : '';
    res.locals.isInDialog = res.locals.$frame === 'dialog';
    next();
  });

  router.param('id', (_req, res, next, id) => {
    res.locals.contact = store.get(Number(id));
    next(res.locals.contact ? undefined : 'router');
  });

  router.get('/', contactList(store, groups));

  router.get('/new', (_req, res) => res.render('contacts/new'));

  router.post('/', (req, res) => {
    const { value, errors, owner } = check(req.body);
    // Without JavaScript, a second press of the button posts the same contact again.
    const isRepeated = owner && differences(owner, value).length === 0;
    if (errors && !isRepeated) {
      const refused = { values: req.body, errors };
      if (res.locals.$frame === 'quick-add') return res.status(422).renderModule('contacts.quick-add', refused);
      return res.status(422).render('contacts/new', refused);
    }
    const { id, name } = owner ?? store.add(value);
    redirectWithNotice(res, res.locals.back ?? `/contacts/${id}`, `${name} was added.`);
  });

  router.get('/:id', (_req, res) => res.render('contacts/show'));

  router.get('/:id/edit', (_req, res) => res.render('contacts/edit', { values: res.locals.contact }));

  router.post('/:id', (req, res) => {
    const { contact } = res.locals;
    const { value, errors } = check(req.body, contact.id);
    if (errors) return res.status(422).render('contacts/edit', { values: req.body, errors });

    // A form that was opened before the last change, as in another tab, must not undo that change unseen.
    const { version = contact.version } = req.body;
    const conflicts = Number(version) === contact.version ? [] : differences(contact, value);
    if (conflicts.length > 0) {
      return res.status(409).render('contacts/edit', {
        values: { ...req.body, version: contact.version },
        errors: Object.fromEntries(conflicts.map((name) => [name, `On record: ${inWords(contact[name])}`])),
        hasConflict: true,
      });
    }

    store.replace(contact.id, value);
    redirectWithNotice(res, res.locals.back ?? `/contacts/${contact.id}`, `${value.name} was saved.`);
  });

  router.get('/:id/delete', (_req, res) => res.render('contacts/delete'));

  router.post('/:id/delete', (_req, res) => {
    const { id, name } = res.locals.contact;
    store.remove(id);
    redirectWithNotice(res, res.locals.back ?? '/contacts', `${name} was deleted.`);
  });

  return router;
}

function inWords(value) {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return value ?? 'nothing';
}
