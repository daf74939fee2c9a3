import fc from 'fast-check';

// A kind of field has a `rule`, the `values` that fit it, and `post`, which gives what a browser sends for one.

const padded = (name, text, { pad }) => [[name, pad + text + pad]];
const input = (rule, values, write = String) => ({
  rule,
  values,
  post: (name, value, style) => padded(name, write(value), style),
});
const dates = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
const day = (date) => date.toISOString().slice(0, 10);
const texts = fc
  .string({ unit: fc.oneof(fc.constantFrom(...'\n &=+%[].,"'), fc.string({ unit: 'grapheme', maxLength: 1 })) })
  .map((text) => text.trim())
  .filter(Boolean);

const inputs = fc.constantFrom(
  input('string', texts, (text) => text.replaceAll('\n', '\r\n')),
  input({ format: 'email' }, fc.emailAddress()),
  input({ format: 'uuid' }, fc.uuid()),
  input('integer', fc.maxSafeInteger()),
  input(
    'number',
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
  ),
  input({ enum: ['1', 'true', 2] }, fc.constantFrom('1', 'true', 2)),
  input(
    'date',
    dates.map((date) => new Date(day(date))),
    day,
  ),
  input({ type: 'date', format: 'date-time' }, dates, (date) => date.toISOString().slice(0, -1)),
);

const checkbox = {
  rule: 'boolean',
  values: fc.boolean(),
  post: (name, value, { hidden, ticked }) => [...(hidden ? [[name, 'false']] : []), ...(value ? [[name, ticked]] : [])],
};

const nameIn = (name, key, { dots }) => (name === '' ? key : dots ? `${name}.${key}` : `${name}[${key}]`);

function listOf(item, isIndexed) {
  return {
    rule: { items: item.rule },
    values: fc.array(item.values, { maxLength: 3 }),
    post: (name, list, style) =>
      list.flatMap((value, index) => {
        const plain = style.dots ? name : `${name}[]`;
        return item.post(isIndexed ? nameIn(name, index, style) : plain, value, style);
      }),
  };
}

/** Its first field is always filled in, since a form cannot tell a blank row from no row. */
function groupOf([first, others]) {
  const fields = [first, ...others].map((field, index) => ({ ...field, key: `f${index}` }));
  const required = fields.filter(({ optional }) => !optional).map(({ key }) => key);
  return {
    rule: {
      properties: Object.fromEntries(fields.map(({ key, rule, optional }) => [optional ? `${key}?` : key, rule])),
    },
    values: fc.record(Object.fromEntries(fields.map(({ key, values }) => [key, values])), {
      requiredKeys: required,
      noNullPrototype: true,
    }),
    post: (name, value, style) =>
      fields.flatMap(({ key, post }) => {
        const inner = nameIn(name, key, style);
        return key in value ? post(inner, value[key], style) : padded(inner, '', style);
      }),
  };
}

function groups(depth) {
  const kinds = [
    inputs,
    inputs.map((field) => ({ ...field, optional: true })),
    fc.constant(checkbox),
    fc.tuple(inputs, fc.boolean()).map(([item, isIndexed]) => listOf(item, isIndexed)),
  ];
  if (depth > 0)
    kinds.push(
      groups(depth - 1),
      groups(depth - 1).map((row) => listOf(row, true)),
    );
  return fc.tuple(inputs, fc.array(fc.oneof(...kinds), { maxLength: 4 })).map(groupOf);
}

const styles = fc.record({
  dots: fc.boolean(),
  hidden: fc.boolean(),
  ticked: fc.constantFrom('on', 'true', 'True', '1', 'YES'),
  pad: fc.constantFrom('', ' ', '\t '),
});

/** The fields of a model, a valid value, and the names and texts that its form posts. */
export const formsAndValues = groups(2).chain(({ rule, values, post }) =>
  fc.tuple(values, styles).map(([value, style]) => ({ fields: rule.properties, value, pairs: post('', value, style) })),
);
