import { expect, it } from 'vitest';
import { checker, errorOf, model } from './support.ts';

const PHOTO = "photo: { type: file, accept: 'image/*, .PDF', maxBytes: 3 }";
const file = (name, type = '', content = 'abc') => new File([content], name, { type });

function formOf(...pairs) {
  const form = new FormData();
  for (const [name, value] of pairs) form.append(name, value);
  return form;
}

it.each([
  [file('a', 'image/png'), undefined],
  [file('A.Pdf', 'application/octet-stream'), undefined],
  [file('empty.pdf', '', ''), undefined],
  [file('a.png', 'text/html'), 'Choose a file of the type image or .pdf.'],
  [file('a.pdf', '', 'abcd'), 'Choose a file of at most 3 bytes.'],
  [file('', 'application/octet-stream', ''), 'This field is required.'],
  ['a.pdf', 'Choose a file.'],
])('a posted file is judged by what it claims: %#', (photo, error) => {
  const { value, errors } = model(PHOTO).validateForm(formOf(['photo', photo]));
  expect(errors?.photo).toBe(error);
  if (!error) expect(value.photo).toBe(photo);
});

it.each([
  [2_000_000, '2 MB'],
  [5 * 2 ** 20, '5 MiB'],
  [1500, '1.5 kB'],
])('a limit of %i bytes reads as %s', (limit, text) => {
  const photo = { fieldname: 'photo', originalname: 'a', mimetype: 'a/b', size: limit + 1 };
  const { errors } = model(`photo: { maxBytes: ${limit} }`).validateForm({}, { files: photo });
  expect(errors.photo).toBe(`Choose a file of at most ${text}.`);
});

it('a plain object from the body is no file, and is not handed back', () => {
  const photo = { fieldname: 'photo', originalname: 'a.png', mimetype: 'image/png', size: 1, path: 'app.js' };
  const expected = { value: { photo: {} }, errors: { photo: 'Choose a file.' } };
  expect(model(PHOTO).validateForm({ photo })).toEqual(expected);
  expect(model(PHOTO).validate({ photo })).toEqual(expected);
  expect(checker(PHOTO).check({ photo }).message).toBe('`photo` must be a file, but is an object.');
});

it('a file whose size is unknown does not pass a limit', () => {
  const files = [{ fieldname: 'photo', originalname: 'a.png', mimetype: 'image/png' }];
  expect(model(PHOTO).validateForm({}, { files }).errors).toEqual({ photo: 'Choose a file of at most 3 bytes.' });
});

it('a list takes one file or several, and names the one at fault', () => {
  const { validateForm } = model('photos: { items: { accept: [image/png] }, minItems: 1 }');
  const [good, bad] = [file('a', 'image/png'), file('b', 'image/gif')];
  expect(validateForm(formOf(['photos', good]))).toEqual({ value: { photos: [good] }, errors: null });
  expect(Object.keys(validateForm(formOf(['photos', good], ['photos', bad])).errors)).toEqual(['photos.1']);
  expect(validateForm(formOf(['photos', file('', '', '')])).errors).toEqual({ photos: 'Give at least 1 item.' });
});

it('field() gives a file input', () => {
  const { field } = model(`${PHOTO}\nsome: { items: { accept: .txt }, minItems: 1 }\nany: file[]`);
  expect(['photo', 'some', 'any'].map(field)).toEqual([
    { type: 'file', accept: 'image/*,.pdf', required: true },
    { type: 'file', accept: '.txt', multiple: true, required: true },
    { type: 'file', multiple: true },
  ]);
});

it.each([
  ['a: { type: file, accept: png }', 'endings that start with a dot'],
  ['a: { type: file, maxBytes: 2MB }', 'a whole number'],
  ['a: { type: string, accept: .png }', '`accept` is for file fields'],
  ['a: { type: file, default: x }', 'must be a file'],
])('%s is refused', (text, words) => {
  expect(errorOf(() => model(text)).message).toContain(words);
});

it('"file" is still a title like any other', () => {
  expect(model('a: { title: file }').validate({ a: 1 }).errors).toBeNull();
});

it('a file of multer takes its place among the texts that share its list or object', () => {
  const { validateForm } = model(
    'list: { items: { type: [string, file] } }\nbyId: { additionalProperties: { type: [string, file] } }',
  );
  const files = ['list[2]', 'byId[1]'].map((fieldname) => ({ fieldname, mimetype: 'a/b', size: 1 }));
  const body = Object.assign(Object.create(null), { list: ['a', 'b'], byId: ['c'] });
  expect(validateForm(body, { files })).toEqual({
    value: { list: ['a', 'b', files[0]], byId: { 0: 'c', 1: files[1] } },
    errors: null,
  });
});
