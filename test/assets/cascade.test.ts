import { describe, expect, test } from 'vitest';
import { htmlPage, md } from '../support/project.ts';
import { served, site, warnings } from '../support/site.ts';

const css = (code, Template = 'p', flags = '') => md({ Style: [`css ${flags}`, code], Template });
const modules = (byName) =>
  Object.fromEntries(Object.entries(byName).map(([it, text]) => [`modules/ui/${it}.md`, text]));
const pageOf = (...names) => ({ 'views/index.pug': htmlPage(...names.map((name) => `m.ui.${name}`)) });

describe.each([true, false])('the order of layers, with dev: %s', (dev) => {
  /** By first mention, as a browser ranks them. */
  const layersIn = (text) =>
    [...new Set([...text.matchAll(/(?:@layer |layer\()([^{;)]+)/g)].flatMap(([, list]) => list.match(/[\w.]+/g)))].join(
      ' ',
    );

  test("is a caller's first, then by name, in the bundle and inlined", () => {
    const { views, render } = site(
      {
        ...pageOf('a', 'm', 'z'),
        ...modules({
          a: css('@layer a;'),
          b: css('@layer y, x;\n@layer deep { p { top: 0 } }'),
          between: md({ Template: 'm.ui.b' }),
          m: `## Style\n\`\`\`css\n@layer x;\n\`\`\`\n\`\`\`css\n@layer y;\n\`\`\`\n${md({ Template: 'm.ui.between' })}`,
          z: css('@layer z, a;'),
        }),
      },
      { dev },
    );
    expect([views.css().code, render()].map(layersIn)).toEqual(['a x y z deep', 'a x y z deep']);
    expect(views.css().code.match(/@layer x;/g)).toHaveLength(1);
  });

  test('stays as one fence has it', () => {
    const code =
      '@import "/a.css" layer(a);\n@layer b { @layer c { p { top: 0 } } }\n@layer d, b.e;\n@layer f { p { top: 0 } }';
    const { views } = site({ ...pageOf('a'), ...modules({ a: css(code) }) }, { dev });
    expect(layersIn(views.css().code)).toMatch(/^a b b\.c d b\.e (c )?f$/);
  });

  test('is set ahead of an `inline` fence, and adds no tag to a page without one', async () => {
    const { get } = served(
      {
        ...pageOf('a', 'b'),
        'views/other.pug': htmlPage('m.ui.a'),
        ...modules({ a: css('@layer x, y;\np { top: 0 }'), b: css('@layer y { p { top: 0 } }', 'p', 'inline') }),
      },
      { options: { dev } },
    );
    expect(layersIn((await get('/index')).text)).toBe('x y');
    expect((await get('/other')).text).not.toContain('<style');
  });
});

describe('keyframes of one name', () => {
  const fade = (top, name = 'fade') => `@keyframes ${name} { from { top: ${top} } }`;

  test('that differ are warned of once, on one page or in the bundle', () => {
    const logged = warnings();
    const both = modules({ a: css(fade('1px')), b: css(`\n${fade('2px')}`, 'p', 'scoped') });
    const { render, views, at } = site({ ...pageOf('a', 'b'), ...both });
    render();
    expect(logged).toHaveLength(1);
    views.css();
    const [a, b] = ['a', 'b'].map((name) => at(`modules/ui/${name}.md`));
    expect(logged).toEqual([
      expect.stringContaining(`${b}:4:1: \`@keyframes fade\` differs from the one in \`ui.a\`, at ${a}:3:1.`),
    ]);

    const apart = { ...pageOf('a'), 'views/other.pug': 'm.ui.b', ...both };
    site(apart, { assets: 'inline' }).views.css();
    expect(logged).toHaveLength(1);
    site(apart).views.css();
    expect(logged).toHaveLength(2);
  });

  test.each([
    ['are spelled in another way', '@keyframes fade{0%{top:1.0px;/* Same. */}}'],
    ['have another name', fade('2px', 'Fade')],
    ['are under a condition', `@media (prefers-reduced-motion) { ${fade('2px')} }`],
    ['are replaced within their module', `${fade('2px')}\n${fade('1px')}`],
  ])('are not warned of if they %s', (_name, code) => {
    const logged = warnings();
    site({ ...pageOf('a', 'b'), ...modules({ a: css(fade('1px')), b: css(code) }) }).render();
    expect(logged).toEqual([]);
  });
});

describe('a scoped class that is on a module tag', () => {
  function warningsFor(selector, template, sections = {}) {
    const logged = warnings();
    const a = md({ Style: ['scss scoped', `${selector} { top: 0 }`], Template: template, ...sections });
    site({ ...pageOf('a'), ...modules({ a, b: md({ Template: 'p: slot' }) }) }).render();
    return logged;
  }

  test.each([
    ['.wide', 'div: m.ui.b.wide'],
    ['.box > .wide:hover', '.box: m.ui.b(class="tall wide")'],
    ['.wide :global(b), .wide.tall', 'div(class={ box: $.on }): m.ui.b(class=$.on ? "wide" : "") wide'],
  ])('is warned of: %s', (selector, template) => {
    const logged = warningsFor(selector, template);
    expect(logged).toEqual([expect.stringContaining('a.md:3:1: This scoped rule matches nothing')]);
    expect(logged[0]).toContain('`:global(.wide)`');
  });

  test.each([
    [':global(.wide)', 'm.ui.b.wide'],
    ['div:has(.wide), div:not(.wide)', 'div: m.ui.b.wide'],
    ['.wide, div', 'div: m.ui.b.wide'],
    ['.b', 'm.ui.b'],
    ['.wide', 'm.ui.b.wide: i.wide'],
    ['.wide', 'div(class=$.kind): m.ui.b.wide'],
    ['.wide', 'div(class={ wide: $.on }): m.ui.b.wide'],
    ['.wide', 'div&attributes($.more || {}): m.ui.b.wide'],
    ['.wide', '<i class="wide"></i>\nm.ui.b.wide'],
    ['.wide', 'div: m.ui.b.wide', { Scripts: 'document.querySelector("div").classList.add("wide");' }],
  ])('is not warned of for %s in %s', (selector, template, sections) => {
    expect(warningsFor(selector, template, sections)).toEqual([]);
  });
});
