import { expect, test } from 'vitest';
import { htmlPage, md } from '../support/project.ts';
import { site } from '../support/site.ts';

/** Each part is known by a name that only its code uses. `test/binding/bundle.test.ts` holds the sizes. */
const PARTS = { history: 'scrollY', sources: 'IntersectionObserver', store: 'data-vg-store', head: 'im-preserve' };

test.each([
  [['m.frame#a'], []],
  [['m.frame#a(history=wanted)'], ['history']],
  [['m.frame#a', 'm.ui.counter(n=1)'], ['store']],
  [['m.ui.feed'], ['sources', 'store']],
])("a site with %j has the optional parts %j, and none of Idiomorph's for heads", (lines, parts) => {
  const files = {
    'modules/ui/counter.md': md({ Template: 'button(on:click=$.n++)= $.n' }),
    'modules/ui/feed.md': md({ Template: 'm.frame#feed(refresh=5)' }),
    'views/index.pug': htmlPage(...lines),
  };
  const { views } = site(files, { assets: 'inline', dev: false });
  const page = views.renderFile('index');
  expect(Object.keys(PARTS).filter((part) => page.includes(PARTS[part]))).toEqual(parts);
});

test('the bundle follows an edit that needs another part', () => {
  const { views, write } = site({ 'views/index.pug': htmlPage('m.frame#a') });
  expect(views.js().code).not.toContain(PARTS.history);
  write('views/other.pug', htmlPage('m.frame#a(history)'));
  expect(views.js().code).toContain(PARTS.history);
});
