import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { editTemplate, extractModule, readTemplate } from '../../../src/editor/edits/pug/index.ts';
import { generateView } from '../../pug/generator/views.ts';
import { sampleLocals } from '../../pug/support.ts';
import { site, warnings } from '../../support/site.ts';
import { awkwardText, disturbedLines, editFrom, editPlan, savedAs, saving } from './arbitrary.ts';
import { allNodes, BOX, element, inside, settings, unlessRefused } from './support.ts';

vi.setConfig({ testTimeout: settings.numRuns * 10_000 });

const RUNS = settings.numRuns;
const viewSeed = fc.noBias(fc.nat(1_000_000));

function succeeds(action) {
  try {
    return { value: action() };
  } catch {
    return undefined;
  }
}

/** One site for a whole test, into which each generated view is written in turn. */
function generatedSite() {
  warnings();
  const { filters } = generateView(0).options;
  const made = site({ 'modules/test/box.md': BOX, 'views/index.pug': '' }, { pug: { filters, doctype: 'html' } });
  const save = (name, text) => {
    made.write(name, text);
    made.views.invalidate();
  };
  const load = (seed, wrapper) => {
    const { files } = generateView(seed, wrapper);
    for (const [name, text] of Object.entries(files)) save(`views/${name}`, text);
    return files;
  };
  return { ...made, save, load };
}

test('after any edits a view compiles, and untouched lines are unchanged', () => {
  const { views, save, load } = generatedSite();
  const compiles = (text) => {
    save('views/index.pug', text);
    return views.compileFile('index');
  };
  let made = 0;
  const property = fc.property(
    viewSeed,
    saving,
    fc.array(editPlan, { minLength: 1, maxLength: 10 }),
    (seed, how, plans) => {
      let text = savedAs(load(seed, 'm.test.box')['index.pug'], how);
      fc.pre(succeeds(() => compiles(text)) !== undefined);
      for (const plan of plans) {
        const tree = readTemplate(text, { kind: 'view' });
        const edit = editFrom(plan, tree);
        const result = edit && unlessRefused(() => editTemplate(text, 'view', edit));
        // What an included file declares is seen only by the server, which compiles each edit before it saves.
        if (
          !result ||
          (edit.type === 'duplicate' && result.text.split('include').length > text.split('include').length)
        )
          continue;
        const context = `${text}\n--- ${JSON.stringify(edit)}\n${result.text}`;
        expect(() => compiles(result.text), context).not.toThrow();
        expect(disturbedLines(text, result.text, tree, edit), context).toEqual([]);
        expect(result.text.startsWith('\uFEFF'), context).toBe(how.bom);
        if (text.includes('\r\n')) expect(result.text, context).not.toMatch(/(?<!\r)\n/);
        const ids = allNodes(readTemplate(result.text, { kind: 'view' })).map(({ id }) => id);
        expect(ids.length === 0 ? [undefined] : ids, context).toContain(result.select);
        text = result.text;
        made++;
      }
    },
  );
  fc.assert(property, settings);
  // Refusing everything would pass too.
  expect(made).toBeGreaterThan(RUNS * 3);
});

test('an extraction leaves the page as it was', () => {
  const { save, load, render } = generatedSite();
  let made = 0;
  const property = fc.property(viewSeed, fc.noBias(fc.nat(9999)), (seed, number) => {
    const { 'index.pug': written, ...others } = load(seed);
    // With no doctype, each `html` prints one.
    const text = written.replace(/^(\s*|.*: )html\b/gm, '$1main');
    save('views/index.pug', text);
    const html = succeeds(() => render(sampleLocals()));
    // These views count or cut the page's own output, which a module does not write to.
    fc.pre(html !== undefined && ![text, ...Object.values(others)].some((file) => /pug_html|doctype/.test(file)));
    // A view's `each … in` finds nothing in a Map, as Pug's does, and a module's walks it.
    fc.pre(!/ in \(?pairs\b/.test(text));
    const related = Object.keys(others).flatMap((name) => (name.endsWith('.pug') ? others[name] : []));
    const nodes = allNodes(readTemplate(text, { kind: 'view' }));
    for (const { id } of [0, 1, 2].map((step) => nodes[(number + step * 7) % nodes.length])) {
      const result = unlessRefused(() =>
        extractModule(text, 'view', { type: 'extract', node: id, name: 'new.part' }, { related }),
      );
      if (!result) continue;
      save('views/index.pug', result.text);
      save('modules/new/part.md', result.module);
      const context = `${text}\n--- ${id}\n${result.text}\n---\n${result.module}`;
      expect(
        succeeds(() => render(sampleLocals())),
        context,
      ).toEqual(html);
      made++;
    }
  });
  fc.assert(property, settings);
  expect(made).toBeGreaterThan(RUNS / 2);
});

const ENTITIES = { '&lt;': '<', '&gt;': '>', '&quot;': '"', '&amp;': '&' };

/** What a browser shows for this HTML, which must hold no tag and no other entity. */
function shown(html) {
  expect(html).not.toMatch(/<[a-z/!?]|&(?!lt;|gt;|quot;|amp;)(?:#|[a-z\d]{2})/i);
  return html.replace(/&(?:lt|gt|quot|amp);/g, (entity) => ENTITIES[entity]);
}

test('awkward text reads back, and renders, as itself', () => {
  const { save, render } = generatedSite();
  const start = fc.constantFrom(
    'p',
    'p a ',
    'p= a',
    'p!= a',
    'p.\n  a\n  b',
    'p\n\t| a',
    'p: | a',
    'p\n  .\n    a',
    'p\n  | a\n  | b',
    'p &lt; &gt; &amp; &quot;',
  );
  const property = fc.property(start, awkwardText, awkwardText, fc.boolean(), (written, literal, title, isNew) => {
    const edit = isNew
      ? { type: 'insert', place: inside(), node: element('p', { content: { literal } }) }
      : { type: 'setContent', node: '0', content: { literal } };
    const filled = editTemplate(isNew ? '' : written, 'view', edit).text;
    const { text } = editTemplate(filled, 'view', {
      type: 'setAttribute',
      node: '0',
      name: 'title',
      value: { literal: title },
    });
    expect(readTemplate(text, { kind: 'view' })).toMatchObject([
      { content: { literal }, attributes: [{ value: { literal: title } }] },
    ]);

    save('views/index.pug', text);
    const [, attribute, inner] = /^<p title="([^"]*)">(.*)<\/p>$/s.exec(render());
    expect([shown(attribute), shown(inner)], text).toEqual([title, literal]);
  });
  fc.assert(property, { ...settings, numRuns: RUNS * 3 });
});
