// Each engine at its best production settings. It takes a page's name, and gives a function from locals to HTML.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ejs from 'ejs';
import { Eta } from 'eta';
import Handlebars from 'handlebars';
import pug from 'pug';
import vengeance from '../../../dist/index.js';
import { markoPages, sveltePages } from '../peers.mjs';
import byHand from './by-hand.mjs';
import { WITH_LAYOUT } from './data.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));

/** The templates in a folder by name, without the space between lines, which no peer should pay to print. */
function sources(folder) {
  const read = (file) => fs.readFileSync(path.join(here, folder, file), 'utf8').replace(/\n\s*/g, '');
  return fs.readdirSync(path.join(here, folder)).map((file) => [path.parse(file).name, read(file)]);
}

function etaIn(folder) {
  // Templates loaded under a name with `@` are found with no look at a path.
  const eta = new Eta({ cache: true, autoTrim: false });
  for (const [name, source] of sources(folder)) {
    eta.loadTemplate(`@${name}`, source.replace(/(include|layout)\('/g, "$1('@"));
  }
  return (page) => (locals) => eta.render(`@${page}`, locals);
}

function withEjs() {
  // EJS's own `include` resolves a path and copies the locals at each call. This one only calls the partial.
  const options = { strict: true, localsName: 'it', compileDebug: false, unsafePrototypeLocals: true };
  const compiled = new Map(
    sources('ejs').map(([name, source]) => [
      name,
      ejs.compile(source.replaceAll('include(', 'this.include('), { ...options, context: { include } }),
    ]),
  );
  function include(name, locals) {
    return compiled.get(name)(locals);
  }
  return (page) => compiled.get(page);
}

function withHandlebars() {
  Handlebars.registerHelper('below', (a, b) => a < b);
  const options = { knownHelpers: { below: true }, knownHelpersOnly: true };
  for (const [name, source] of sources('handlebars')) {
    Handlebars.registerPartial(name, Handlebars.compile(source, options));
  }
  return (page) => Handlebars.partials[page];
}

async function withSvelte() {
  const pageOf = await sveltePages('pages', Object.keys(byHand));
  return (page) => {
    // A Svelte component can't write a doctype.
    const doctype = WITH_LAYOUT.includes(page) ? '<!DOCTYPE html>' : '';
    const render = pageOf(page);
    return (props) => doctype + render(props);
  };
}

/** Each is set up when it is called. */
export const ENGINES = {
  Vengeance: () => vengeance({ views: path.join(here, 'vengeance/views'), dev: false }).compileFile,
  'By hand': () => (page) => byHand[page],
  Pug: () => (page) => pug.compileFile(path.join(here, 'pug', `${page}.pug`), { compileDebug: false }),
  'Eta, flat': () => etaIn('eta-flat'),
  'Eta, partials': () => etaIn('eta'),
  EJS: withEjs,
  Handlebars: withHandlebars,
  Svelte: withSvelte,
  Marko: () => markoPages('pages', Object.keys(byHand)),
};
