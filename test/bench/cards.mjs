// A page of 100 cards: as modules, against the same markup as mixins in stock Pug.
import path from 'node:path';
import pug from 'pug';
import { compareHtml, report } from './harness.mjs';
import { views, viewsFolder } from './site.mjs';

const products = Array.from({ length: 100 }, (_, id) => ({
  id,
  name: id % 5 === 0 ? `Salt & pepper mill ${id}` : `Oak chopping board ${id}`,
  summary: `Made by hand in a run of ${id + 20}, and finished with ${id % 10 === 0 ? '"hard" wax' : 'linseed oil'}.`,
  image: `/images/${id}.jpg`,
  price: (9.5 + id * 1.25).toFixed(2),
  stock: id % 7,
  tags: ['kitchen', 'wood', 'gift'].slice(0, 1 + (id % 3)),
}));
const locals = { title: 'Products', products };

const withModules = views.compileFile('modules');
// As Express has Pug compile in production.
const withMixins = pug.compileFile(path.join(viewsFolder, 'mixins.pug'), { compileDebug: false });

const { string, bytes } = compareHtml(
  () => withModules(locals),
  () => withMixins(locals),
);
report('100 cards to a string, speed against Pug', string, { atLeast: 1.2 });
report('100 cards to bytes, speed against Pug', bytes, { atLeast: 1.2 });
