// A model against bare Ajv on the model's own schema, and the cost of a list against its length.
import assert from 'node:assert/strict';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { compare, costOf, race, report } from './harness.mjs';
import { views } from './site.mjs';

const Contact = views.model('crm.Contact');
const Book = views.model('crm.Book');
const bareAjv = addFormats(new Ajv2020({ allErrors: true })).compile(Contact.schema);

/** Through JSON, as a request body comes. */
function contacts(length) {
  const list = Array.from({ length }, (_, index) => ({
    name: `Ada Lovelace ${index}`,
    email: `ada.lovelace${index}@example.com`,
    phone: `+44 20 7946 ${1000 + (index % 9000)}`,
    age: 20 + (index % 60),
    group: ['family', 'friends', 'work'][index % 3],
    favourite: index % 4 === 0,
    tags: ['maths', 'engines'],
    address: { street: `${index} Mill Lane`, city: 'London', postcode: 'SW1Y 4JH' },
  }));
  return JSON.parse(JSON.stringify(list));
}

function formOf(list) {
  const pairs = (name, value) =>
    typeof value === 'object'
      ? Object.entries(value).flatMap(([key, inner]) => pairs(`${name}[${key}]`, inner))
      : [[name, value]];
  return new URLSearchParams(pairs('contacts', list));
}

/** Gives `check` another sample at each call. */
function inTurn(samples, check) {
  let index = 0;
  return () => check(samples[index++ % samples.length]);
}

const samples = contacts(64);
for (const sample of samples) {
  assert.deepEqual(Contact.validate(sample), { value: sample, errors: null });
  assert.ok(bareAjv(sample));
}
const speed = compare(inTurn(samples, Contact.validate), inTurn(samples, bareAjv));
report('A contact, speed against bare Ajv', speed, { atLeast: 0.5 });

const LISTS = [
  { title: 'valid', inputOf: (list) => ({ contacts: list }) },
  {
    title: 'each with an error',
    inputOf: (list) => ({ contacts: list.map((item) => ({ ...item, age: -1 })) }),
    errorsEach: 1,
  },
  // The tree of a long form lives through collections of garbage, which that of a short one does not.
  { title: 'posted as a form', inputOf: formOf, validate: Book.validateForm, atMost: 20 },
];
for (const { title, inputOf, validate = Book.validate, errorsEach = 0, atMost = 15 } of LISTS) {
  const [short, long] = [100, 1000].map((length) => {
    const input = inputOf(contacts(length));
    const { value, errors } = validate(input);
    assert.deepEqual([value.contacts.length, Object.keys(errors ?? {}).length], [length, length * errorsEach]);
    return () => validate(input);
  });
  report(`1,000 contacts, ${title}, cost against 100`, costOf(...race([long, short])), { atMost });
}
