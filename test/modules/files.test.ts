import { expect, test, vi } from 'vitest';
import { decode } from '../../src/files/decode.ts';
import { disk } from '../../src/files/disk.ts';
import { MAX_MODULE_BYTES, readModule } from '../../src/modules/read.ts';
import { md, project, thrownBy } from '../support/project.ts';

const CODE = 'p Café 日本 🙂 \uFFFD';
const TEXT = md({ Template: CODE });
const utf16 = (text) => Buffer.from(text, 'utf16le');
const read = (content, name = 'card.md') => readModule(project({ [name]: content }).at(name), disk);

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a BOM', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16LE with a BOM', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16BE with a BOM', utf16(`\uFEFF${TEXT}`).swap16()],
  ['UTF-16LE', utf16(TEXT)],
  ['UTF-16BE', utf16(TEXT).swap16()],
])('reads %s', (_name, bytes) => {
  expect(read(bytes).template).toMatchObject({ text: CODE, start: { line: 3, column: 1 } });
});

test('points at the first byte that is not UTF-8', () => {
  const bytes = Buffer.concat([Buffer.from('\uFEFF# é \uFFFD\r\n'), Buffer.from(md({ Template: 'p Café' }), 'latin1')]);
  const error = thrownBy(() => read(bytes));
  expect(error).toMatchObject({ code: 'FILE_ENCODING', line: 4, column: 6 });
  expect(error.message).toContain('Windows-1252');
});

test('names UTF-32', () => {
  const bytes = Buffer.from(Uint32Array.from(`\uFEFF${TEXT}`, (character) => character.codePointAt(0)).buffer);
  expect(thrownBy(() => read(bytes)).message).toContain('UTF-32');
});

test('decode, which views use, treats stray bytes as Pug does', () => {
  const bytes = Buffer.from('p Caf\xE9\0!', 'latin1');
  expect(decode(bytes)).toBe(bytes.toString('utf8'));
});

test('takes 2 MB, and refuses a byte more without reading it', () => {
  const full = md({ Template: 'p' }).padEnd(MAX_MODULE_BYTES, 'Prose. ');
  expect(read(full).template.text).toBe('p');

  const files = { ...disk, read: vi.fn() };
  const error = thrownBy(() => readModule(project({ 'card.md': `${full}.` }).at('card.md'), files));
  expect([error.code, error.message]).toEqual(['MODULE_TOO_LARGE', expect.stringContaining('2 MB')]);
  expect(files.read).not.toHaveBeenCalled();
});

test('reports a file that has vanished', () => {
  const path = project().at('card.md');
  expect(thrownBy(() => readModule(path, disk))).toMatchObject({ code: 'MODULE_NOT_FOUND', filename: path });
});

test('a README that does not read as a module is no module, whatever its headings', () => {
  const text = md({ Scripts: ['sh', 'npm test'] });
  expect(thrownBy(() => read(text, 'README.md')).code).toBe('NOT_A_MODULE');
  expect(thrownBy(() => read(text, 'card.md')).code).toBe('WRONG_LANGUAGE');
});
