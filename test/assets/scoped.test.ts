import { expect, test } from 'vitest';
import { scopeAttribute } from '../../src/assets/styles/scope-attribute.ts';
import { describeInBrowser } from '../support/browser.ts';
import { thrownBy } from '../support/project.ts';
import { A, site, style } from './support.ts';

const OWN = scopeAttribute('ui.a');

test('each module has an attribute of its own', () => {
  expect(OWN).toMatch(/^data-vg-[\da-f]{8}$/);
  expect(scopeAttribute('ui.a~1')).not.toBe(OWN);
});

test.each([
  ['a, b', 'a[s], b[s]'],
  ['a > b ~ i', 'a:where([s]) > b:where([s]) ~ i[s]'],
  ['a:hover::after, b:before', 'a[s]:hover::after, b[s]:before'],
  ['::selection', '[s]::selection'],
  ['a[title="x, :global(y) > z"]', 'a[title="x, :global(y) > z"][s]'],
  ['.sm\\:wide', '.sm\\:wide[s]'],
  [':where(a, b)', ':where(a[s], b[s])'],
  [':global(a, b)', 'a, b'],
  ['a :global(b, i)', 'a[s] :is(b, i)'],
  ['.a:global(div)', '.a[s]:is(div)'],
  ['a:not(:global(.b))', 'a[s]:not(.b)'],
  [':root[data-theme] a', ':root[data-theme] a[s]'],
  ['body', 'body[s]'],
])('%s becomes %s', (selector, scoped) => {
  const { code } = site({ [A]: style(`${selector} { top: 0 }`, 'css scoped') }).css();
  expect(code.replaceAll(OWN, 's')).toBe(`${scoped} { top: 0 }\n`);
});

test(':global is unwrapped in a fence that is not scoped', () => {
  expect(site({ [A]: style('a :global(b) { top: 0 }', 'css') }).css().code).toBe('a b { top: 0 }\n');
});

test(':global with no brackets is an error at its rule', () => {
  const error = thrownBy(site({ [A]: style('a { top: 0 }\n:global .b { top: 0 }', 'scss scoped') }).css);
  expect(error).toMatchObject({ code: 'STYLE_SELECTOR', line: 4, column: 1 });
  expect(error.message).toContain(':global(.name)');
});

test.each(['.a :deep(b)', '.a::v-deep b', ':is(:slotted(b))'])('%s is an error that points to :global', (selector) => {
  const error = thrownBy(site({ [A]: style(`${selector} { top: 0 }`, 'scss scoped') }).css);
  expect(error).toMatchObject({ code: 'STYLE_SELECTOR', line: 3 });
  expect(error.message).toMatch(/is not CSS.*:global\(\.name\)/s);
});

// `slotted` is the caller's slot content, `child` and `deep` are another module's, and the last two are the page's.
const PAGE = `<body class="dark">
  <div id="card" class="card" ${OWN}>
    <h2 id="title" ${OWN}></h2>
    <p id="own" class="x" ${OWN}></p>
    <p id="slotted" class="x"></p>
    <section id="child" class="card" ${scopeAttribute('ui.b')}><p id="deep" ${scopeAttribute('ui.b')}></p></section>
  </div>
  <div id="twin" class="card"><h2 id="foreign"></h2></div>`;

const CASES: [code: string, reached: string, pseudo?: string][] = [
  ['p { order: 7 }', 'own'],
  ['* { order: 7 }', 'card title own'],
  ['h2, .card { order: 7 }', 'card title'],
  ['.card p { order: 7 }', 'own'],
  ['.card > * { order: 7 }', 'title own'],
  ['h2 + p { order: 7 }', 'own'],
  ['h2 ~ * { order: 7 }', 'own'],
  ['p::before { content: ""; order: 7 }', 'own', '::before'],
  ['h2:first-child:after { content: ""; order: 7 }', 'title', '::after'],
  [':is(h2, p) { order: 7 }', 'title own'],
  [':is(.card h2):first-child { order: 7 }', 'title'],
  [':is(h2, :global(section)) { order: 7 }', 'title child'],
  [':not(h2) { order: 7 }', 'card own'],
  [':where(.card) :where(p) { order: 7 }', 'own'],
  ['.card:has(> h2) { order: 7 }', 'card'],
  ['.card { p { order: 7 } }', 'own'],
  ['.card { > p, & h2 { order: 7 } }', 'title own'],
  ['p { .card & { order: 7 } }', 'own'],
  ['p { &.x { order: 7 } }', 'own'],
  ['p { @media (min-width: 1px) { order: 7 } }', 'own'],
  ['@media (min-width: 1px) { @supports (top: 0) { p { order: 7 } } }', 'own'],
  ['@layer base { p { order: 7 } }', 'own'],
  ['.card { container-type: inline-size } @container (min-width: 1px) { p { order: 7 } }', 'own'],
  ['@scope (.card) to (section) { :scope, p { order: 7 } }', 'card own'],
  [':global(h2) { order: 7 }', 'title foreign'],
  ['.card :global(p) { order: 7 }', 'own slotted deep'],
  ['.card { :global(section p) { order: 7 } }', 'deep'],
  [':global(.dark) p { order: 7 }', 'own'],
  ['body.dark p { order: 7 }', 'own'],
  [':root { --n: 7 } p { order: var(--n) }', 'own'],
  ['@keyframes k { from { order: 7 } 50%, to { order: 7 } } p { animation: k 99s }', 'own'],
  // Three attributes would outweigh the class, were each counted.
  ['.x { order: 7 } div > h2 + p { order: 1 }', 'own'],
  ['.x { order: 7 } div { p { order: 1 } }', 'own'],
];

describeInBrowser('computed styles', (open) => {
  test.each([
    ['css', false],
    ['css', true],
    ['scss', false],
  ])('scoped %s reaches only the elements of its module (minify: %s)', async (language, minify) => {
    const { page } = await open();
    const s = site({}, { minify });
    for (const [code, reached, pseudo] of CASES) {
      s.write(A, style(code, `${language} scoped`));
      await page.setContent(`<!doctype html><style>${s.css().code}</style>${PAGE}`);
      const ids = await page.evaluate(
        (pseudo) =>
          [...document.querySelectorAll('[id]')]
            .filter((element) => getComputedStyle(element, pseudo).order === '7')
            .map((element) => element.id),
        pseudo,
      );
      expect.soft(ids.join(' '), code).toBe(reached);
    }
  });
});
