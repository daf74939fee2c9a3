import { initTRPC } from '@trpc/server';
import express from 'express';
import supertest from 'supertest';
import { describe, expect, it } from 'vitest';
import { stoppedClock } from '../engine/support.ts';
import { md, thrownBy } from '../support/project.ts';
import { served, site, warnings } from '../support/site.ts';

const FILES = {
  'modules/t/Order.md': md({ Model: 'lines: t.Line[]\nnote: { default: none }' }),
  'modules/t/Line.md': md({ Model: 'price: { minimum: 0 }' }),
};
const ORDER = { lines: [{ price: 5 }] };
const STRICTER = md({ Model: 'price: { minimum: 10 }' });
const TOO_LOW = { 'lines.0.price': 'Enter 10 or more.' };
/** Outside dev a change counts only once it has stood for a while. */
const SETTLED_MS = 60_000;

describe('views.model', () => {
  it('validates a posted form in Express', async () => {
    const { app, views } = served(FILES, {
      routes: (app) => app.post('/', express.urlencoded(), (req, res) => res.json(Order.validateForm(req.body))),
    });
    const Order = views.model('t.Order');
    const { body } = await supertest(app).post('/').send('lines[0][price]=5');
    expect(body).toEqual({ value: { ...ORDER, note: 'none' }, errors: null });
  });

  it('follows an edit to a model that it names, in each of its members', () => {
    const { views, write } = site(FILES);
    const Order = views.model('t.Order');
    const { validate, validateForm, field, '~standard': standard } = Order;
    expect(validate(ORDER).errors).toBeNull();
    write('modules/t/Line.md', STRICTER);
    expect([validate(ORDER).errors, validateForm(ORDER).errors]).toEqual([TOO_LOW, TOO_LOW]);
    expect(field('lines.0.price').min).toBe(10);
    expect(Order.schema.$defs['t.Line'].properties.price.minimum).toBe(10);
    expect(standard.validate(ORDER).issues).toHaveLength(1);
  });

  it('throws in dev while its file is broken or gone, and heals', () => {
    const { views, write, remove, at } = site(FILES);
    const { validate } = views.model('t.Order');
    write('modules/t/Line.md', md({ Model: 'price: numbr' }));
    for (const _again of [1, 2]) {
      expect(thrownBy(() => validate(ORDER))).toMatchObject({ filename: at('modules/t/Line.md'), line: 3 });
    }
    remove('modules/t/Line.md');
    expect(thrownBy(() => validate(ORDER))).toMatchObject({
      code: 'MODULE_NOT_FOUND',
      filename: at('modules/t/Order.md'),
    });
    write('modules/t/Line.md', STRICTER);
    expect(validate(ORDER).errors).toEqual(TOO_LOW);
  });

  it('keeps its last good version outside dev, and says so once', () => {
    const wait = stoppedClock();
    const logged = warnings();
    const { views, write } = site(FILES, { dev: false, revalidate: 1 });
    const { validate } = views.model('t.Order');
    write('modules/t/Line.md', md({ Model: 'price: numbr' }));
    for (const _again of [1, 2]) {
      wait(SETTLED_MS);
      expect(validate(ORDER).errors).toBeNull();
    }
    expect(logged).toEqual([expect.stringContaining('`numbr` is not a type')]);
    write('modules/t/Line.md', STRICTER);
    wait(SETTLED_MS);
    expect(validate(ORDER).errors).toEqual(TOO_LOW);
  });

  it('sees an edit only after invalidate(), where files are never checked', () => {
    const { views, write } = site(FILES, { revalidate: Number.POSITIVE_INFINITY });
    const { validate } = views.model('t.Order');
    write('modules/t/Line.md', STRICTER);
    expect(validate(ORDER).errors).toBeNull();
    views.invalidate();
    expect(validate(ORDER).errors).toEqual(TOO_LOW);
  });

  it('takes models that name each other', () => {
    const { views } = site({ ...FILES, 'modules/t/Line.md': md({ Model: 'price: number\norder?: t.Order' }) });
    const { errors } = views.model('t.Order').validate({ lines: [{ price: 1, order: { lines: [{}] } }] });
    expect(Object.keys(errors)).toEqual(['lines.0.order.lines.0.price']);
  });

  it.each([
    ['t.Ordr', 'MODULE_NOT_FOUND', 't.Order'],
    ['t.card', 'WRONG_KIND', 'is a module, not a model'],
    ['../t.Order', 'MODULE_NOT_FOUND', 'is not the name of a model'],
  ])('refuses %j at once', (name, code, words) => {
    const { views } = site({ ...FILES, 'modules/t/card.md': md({ Template: 'p' }) });
    const error = thrownBy(() => views.model(name));
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
  });
});

describe('as a Standard Schema', () => {
  it('is the input and the output of a procedure in tRPC', async () => {
    const Order = site(FILES).views.model('t.Order');
    const trpc = initTRPC.create();
    const place = trpc.procedure
      .input(Order)
      .output(Order)
      .mutation(({ input }) => ({ ...input, note: `${input.note}, ${input.admin}`, secret: 1 }));
    const caller = trpc.createCallerFactory(trpc.router({ place }))({});

    expect(await caller.place({ ...ORDER, admin: true })).toEqual({ ...ORDER, note: 'none, undefined' });
    await expect(caller.place({ lines: [{ price: -1 }] })).rejects.toMatchObject({
      code: 'BAD_REQUEST',
      cause: { issues: [{ message: 'Enter 0 or more.', path: ['lines', 0, 'price'] }] },
    });
  });
});
