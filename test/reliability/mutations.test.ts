import { expect, test } from 'vitest';
import { VengeanceError } from '../../src/index.ts';
import { Random } from '../pug/generator/random.ts';
import { md } from '../support/project.ts';
import { site, warnings } from '../support/site.ts';

// The readers have mutation tests of their own. These take damaged input through all of the engine.
// For a longer run: MUTATIONS=20000 MUTATION_SEED=1000 npx vitest run test/reliability/mutations --testTimeout=0
const COUNT = Number(process.env.MUTATIONS ?? 150);
const FIRST_SEED = Number(process.env.MUTATION_SEED ?? 0);

const SECTIONS = {
  Attributes: 'items: { type: "ui.Item[]", default: [{ name: a }] }\nsize?: { enum: [s, m] }',
  Defaults: '{ "open": true, "draft": "" }',
  Dependencies: 'ui.leaf: pkg:kit',
  Style: ['scss scoped', '$gap: 1px;\nul > li:not(.a) { margin: $gap; :global(b) & { top: 0 } }'],
  Scripts: ['js setup', 'function add(name) { $.items.push({ name }); $emit("add", $.draft); }'],
  Template: `- const count = $.items.length
form(on:submit.prevent=add($.draft) class={ on: $.open })&attributes(attributes)
  input(bind:value=$.draft id=$id('a'))
if $.open && count > 0
  ul
    each item, index in $.items
      li(key=item.name on:click=$.open = false) #{index}: #[b= item.name]
else
  m.ui.leaf(text=$.draft let:size)
    i= size
case $.size
  when 's': slot(name="small")
m.head
  title Hi`,
};
const MODEL = `name: { type: string, minLength: 1 }
age?: integer
born?: date
on?: boolean
tags?: string[]
parts?: ui.Item[]
size?: { enum: [1, m] }`;
const OTHERS = {
  'views/index.pug': 'html\n  head\n  body: m.ui.a(size="s")',
  'modules/ui/Item.md': md({ Model: MODEL }),
  'modules/ui/leaf.md': md({ Template: 'p= $.text\nslot(size=1)' }),
};
const MARKS = [
  ...'()[]{}<>=!&|.,:;#$@*?-+/\\\'"`\n\t \u00a0é\0',
  '\n  ',
  '```',
  '__proto__',
  'constructor',
  '...',
  '1e999',
];

/** Cuts, adds, swaps and repeats words and marks. */
function mutate(text, r, marks) {
  const words = text.split(/\b/);
  for (let count = 1 + r.below(2); count > 0; count--) {
    const at = r.below(words.length);
    const added = r.pick('', r.pick(...marks), r.pick(...words), words[at] + r.pick(...marks), words[at].repeat(2));
    words.splice(at, r.pick(1, 1, 1, r.below(8)), added);
  }
  return words.join('');
}

test('a damaged module gives a page, or an error of ours at a place in a file', () => {
  warnings();
  const { write, views, render } = site(OTHERS);
  let rendered = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + COUNT; seed++) {
    const text = mutate(md(SECTIONS), new Random(seed), MARKS);
    write('modules/ui/a.md', text);
    try {
      render();
      views.inspect('ui.a');
      rendered++;
    } catch (error) {
      const context = `seed ${seed}\n${text}\n${error.cause?.stack ?? error.stack}`;
      expect(error, context).toBeInstanceOf(VengeanceError);
      // That code wraps an exception that nothing expected.
      expect(error.code, context).not.toBe('COMPILE_FAILED');
      expect(error.line, context).toBeGreaterThan(0);
      expect(error.line, context).toBeLessThanOrEqual(text.split('\n').length);
    }
  }
  expect(Math.min(rendered, COUNT - rendered)).toBeGreaterThan(COUNT / 10);
});

test('a damaged form body gives a value that the model takes, or sentences', () => {
  const model = site(OTHERS).views.model('ui.Item');
  const body =
    'name=a&age=1&born=2026-01-31&on=on&tags[]=a&tags[]=b&size=1&parts[0][name]=b&parts.1.name=c&parts.1.age=2';
  const marks = [
    ...MARKS,
    '%',
    '%00',
    '%ff',
    '[]',
    '[-1]',
    '[4294967295]',
    '[length]',
    '.toString',
    '[__proto__][name]',
  ];
  let valid = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + COUNT * 10; seed++) {
    const text = mutate(body, new Random(seed), marks);
    const params = new URLSearchParams(text);
    for (const form of [params, Object.fromEntries(params)]) {
      const { value, errors } = model.validateForm(form);
      if (errors) expect(Object.values(errors).join(' '), text).not.toMatch(/undefined|NaN|\[object/);
      else expect(model.validate(value), text).toEqual({ value, errors: null });
      if (!errors) valid++;
    }
  }
  expect({}.name).toBeUndefined();
  expect(Math.min(valid, COUNT * 20 - valid)).toBeGreaterThan(COUNT);
});
