import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { edited, read } from './support.ts';

const MODULES = path.resolve(import.meta.dirname, '../../../example-app/modules');
const names = fs.readdirSync(MODULES, { recursive: true }).filter((name) => name.endsWith('.md'));

/** Pairs of an edit and its opposite, for the first rules and fields of a file. */
function* roundTrips({ rules, fields, description }) {
  for (const { selector, declarations } of rules.slice(0, 3)) {
    const style = (property, value?) => ({ type: 'setStyle', selector, property, value });
    const [property, value] = Object.entries(declarations)[0] ?? [];
    const isOnly = rules.filter((rule) => rule.selector === selector).length === 1;
    if (isOnly && property) yield [style(property, 'unset'), style(property, value)];
    yield [style('--added', '1'), style('--added')];
  }
  for (const [index, { path: at, name }] of fields.slice(0, 3).entries()) {
    const keyword = (value?) => ({ type: 'setKeyword', path: at, keyword: '$comment', value });
    const move = (to) => ({ type: 'moveField', path: at, parent: [], index: to });
    yield [keyword('Why: because'), keyword()];
    if (index > 0) yield [move(0), move(index)];
    yield [
      { type: 'renameField', path: at, name: 'renamed' },
      { type: 'renameField', path: ['renamed'], name },
    ];
  }
  yield [
    { type: 'setDescription', text: 'Other.' },
    { type: 'setDescription', text: description },
  ];
}

test.each(names)('in %s, an edit and its opposite restore every byte', (name) => {
  const text = fs.readFileSync(path.join(MODULES, name), 'utf8');
  for (const [there, back] of roundTrips(read(text))) {
    const changed = edited(text, there);
    expect(changed).not.toBe(text);
    expect(edited(changed, back)).toBe(text);
  }
});
