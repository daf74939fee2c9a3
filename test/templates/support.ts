import { expect, test } from 'vitest';
import { md, thrownBy } from '../support/project.ts';
import { site } from '../support/site.ts';

/** A site with the view `index` and these modules, each a Template or its sections, by name. A path is a plain file. */
export function siteOf(view, modules = {}, options = {}) {
  const files = Object.entries(modules).map(([name, given]) =>
    name.includes('/')
      ? [name, given]
      : [`modules/${name.replace('.', '/')}.md`, md(typeof given === 'string' ? { Template: given } : given)],
  );
  return site({ 'views/index.pug': view, ...Object.fromEntries(files) }, options);
}

export function render(view, modules, locals, options) {
  return siteOf(view, modules, options).render(locals);
}

export function failure(view, modules, locals, options) {
  return thrownBy(() => render(view, modules, locals, options));
}

/** One test for each `[view, html]`, or `[view, html, more modules]`. */
export function renders(modules, cases, locals = {}) {
  test.for(Object.entries(cases))('%s', ([_name, [view, html, more]]) => {
    expect(render(view, { ...modules, ...more }, locals)).toBe(html);
  });
}
