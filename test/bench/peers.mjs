// Svelte and Marko components, compiled for the server at their production settings.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const here = fileURLToPath(new URL('.', import.meta.url));
const require = createRequire(import.meta.url);

/** Compiles components to modules, as a bundler would. They go where their runtime can be imported. */
async function importCompiled(folder, pages, compile) {
  const out = path.join(here, 'node_modules/.cache', folder);
  for (const file of fs.readdirSync(path.join(here, folder), { recursive: true }).filter(path.extname)) {
    const code = compile(path.join(here, folder, file)).replace(/\.(svelte|marko)(["'];)/g, '.$1.mjs$2');
    fs.mkdirSync(path.dirname(path.join(out, file)), { recursive: true });
    fs.writeFileSync(path.join(out, `${file}.mjs`), code);
  }
  const fileOf = (page) => pathToFileURL(path.join(out, `${page}.${path.basename(folder)}.mjs`));
  return Object.fromEntries(await Promise.all(pages.map(async (page) => [page, (await import(fileOf(page))).default])));
}

/** Takes the name of one of `pages` in `folder/svelte`, and gives a function from props to HTML. */
export async function sveltePages(folder, pages) {
  const [{ compile }, { render }] = await Promise.all([import('svelte/compiler'), import('svelte/server')]);
  const components = await importCompiled(
    `${folder}/svelte`,
    pages,
    (filename) => compile(fs.readFileSync(filename, 'utf8'), { filename, generate: 'server', dev: false }).js.code,
  );
  return (page) => (props) => render(components[page], { props }).body;
}

function markoTemplates(folder, pages) {
  const options = { output: 'html', optimize: true, modules: 'esm', translator: require('marko/translator') };
  const compile = (file) => require('@marko/compiler').compileFileSync(file, options).code;
  return importCompiled(`${folder}/marko`, pages, compile);
}

/** The same for `folder/marko`. */
export async function markoPages(folder, pages) {
  const templates = await markoTemplates(folder, pages);
  return (page) => (input) => templates[page].render(input).toString();
}

/** As `sveltePages`, for components that `await`. The function gives a promise. */
export async function asyncSveltePages(folder, pages) {
  const [{ compile }, { render }] = await Promise.all([import('svelte/compiler'), import('svelte/server')]);
  const options = { generate: 'server', dev: false, experimental: { async: true } };
  const components = await importCompiled(
    `${folder}/svelte`,
    pages,
    (filename) => compile(fs.readFileSync(filename, 'utf8'), { filename, ...options }).js.code,
  );
  return (page) => async (props) => (await render(components[page], { props })).body;
}

/** The same for Marko's `await` tag. */
export async function asyncMarkoPages(folder, pages) {
  const templates = await markoTemplates(folder, pages);
  return (page) => async (input) => await templates[page].render(input);
}
