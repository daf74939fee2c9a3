import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VengeanceError } from '../../src/diagnostics/error.ts';
import { formatLock, type Lock, lockedSource, parseLock } from '../../src/sharing/lockfile.ts';
import { thrownBy } from '../support/project.ts';

const FORMAT_1 = fs.readFileSync(new URL('fixtures/format-1.lock', import.meta.url), 'utf8').replaceAll('\r', '');
const read = (content) => parseLock('vengeance.lock.json', Buffer.from(content));

test('format 1 is read, and written back the same from any order', () => {
  const { modules, shared } = read(FORMAT_1);
  expect(modules.get('shop.card')).toMatchObject({ source: 'gist:0123abcd', direct: true, needs: ['ui.grid'] });
  const reversed = [...modules]
    .reverse()
    .map(([name, one]) => [name, { ...one, files: new Map([...one.files].reverse()) }]);
  expect(formatLock({ modules: new Map(reversed), shared })).toBe(FORMAT_1);
});

test.each([
  ['a BOM and CRLF', `\uFEFF${FORMAT_1.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${FORMAT_1}`, 'utf16le')],
  ['a comment and a trailing comma', `// Ours\n${FORMAT_1.replace('"89abcdef"', '$&,')}`],
])('it may be saved with %s', (_, content) => {
  expect(formatLock(read(content))).toBe(FORMAT_1);
});

test.each([
  ['"lockfileVersion": 1', '"lockfileVersion": 2', 2, 'has format 2, and this version of Vengeance reads format 1'],
  ['"lockfileVersion": 1,', '', 1, 'no `lockfileVersion`'],
  ['    "my.icon"', '<<<<<<< HEAD\n    "my.icon"', 4, 'merge conflict'],
  ['"my.icon"', '"../icon"', 4, 'not the name of a module'],
  ['"-/icon.md"', '"a/../../icon.md"', 7, 'a path inside the source'],
  ['"_theme.scss"', '"../app.js"', 22, 'leaves the module root'],
  [FORMAT_1, '', 1, 'empty'],
])('a fault is refused at its line (%#)', (from, to, line, cause) => {
  const error = thrownBy(() => read(FORMAT_1.replace(from, to)));
  expect(error).toMatchObject({ code: 'LOCKFILE_INVALID', line, message: expect.stringContaining(cause) });
});

test('a damaged lockfile gives a lock that can be written and read again, or an error of ours', () => {
  const pieces = fc.constantFrom(
    '',
    'null',
    '[]',
    '{}',
    '""',
    '"',
    ',',
    '1e999',
    '-1',
    'true',
    '"__proto__"',
    '../',
    '\0',
    '\n',
    '#a.b',
    '@',
  );
  const tokens = FORMAT_1.split(/("[^"]*"|\w+)/);
  const edit = fc.tuple(
    fc.nat(tokens.length - 1),
    fc.oneof(pieces, fc.constantFrom(...tokens)),
    fc.option(fc.nat(12), { freq: 2 }),
  );
  const outcomes = { read: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const damaged = [...tokens];
      for (const [index, piece, at] of edits) {
        damaged[index] = at === null ? piece : damaged[index].slice(0, at) + piece + damaged[index].slice(at);
      }
      let lock: Lock;
      try {
        lock = read(damaged.join(''));
      } catch (error) {
        expect(error).toBeInstanceOf(VengeanceError);
        outcomes.refused++;
        return;
      }
      outcomes.read++;
      for (const module of lock.modules.values()) lockedSource(module);
      expect(read(formatLock(lock))).toEqual(lock);
    }),
    { seed: 6, numRuns: 1500 },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50);
});

test('a lockfile that is not JSON is to be restored', () => {
  const { message } = thrownBy(() => read(FORMAT_1.replace('"lockfileVersion": 1', '"lockfileVersion": NaN')));
  expect(message).toMatch(/:2:\d+: Invalid JSON.*version control\.$/s);
});
