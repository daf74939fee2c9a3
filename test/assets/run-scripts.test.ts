import { expect, test } from 'vitest';
import { embedScript } from '../../src/assets/embed.ts';
import { scriptMarker } from '../../src/html/markers.ts';
import { describeInBothBrowsers } from '../support/browser.ts';
import { A, script, serve, site } from './support.ts';

const B = 'modules/ui/b.md';
const BOTH = ['ui.a', 'ui.b'];
const LOGGING = { [A]: script('log.push("a");'), [B]: script('log.push("b");') };
const [a, b] = BOTH.map(scriptMarker);

describeInBothBrowsers('plain scripts', (open) => {
  /** A page with the bundle in its head, and a global `log`. */
  async function visit(bundle: string, body: string, tag = '<script src="/v.js" defer></script>') {
    const origin = await serve({
      '/': ['text/html', `<!doctype html><head><script>log = []</script>${tag}</head><body>${body}`],
      '/v.js': ['text/javascript', bundle],
      '/own.js': ['text/javascript', 'export default "from the app";'],
    });
    const { page, errors } = await open();
    await page.goto(origin);
    const insert = (html: string) =>
      page.evaluate((html) => document.body.append(document.createRange().createContextualFragment(html)), html);
    return { page, errors, insert, log: () => page.evaluate('log') };
  }

  test('run once, and only for modules on the page', async () => {
    const { log, errors } = await visit(site(LOGGING).js(BOTH).code, `<p></p>${a}<p></p>${a}<!--vg:ui.bb-->`);
    expect(await log()).toEqual(['a']);
    expect(errors).toEqual([]);
  });

  test("run in the bundle's order, once the page is parsed", async () => {
    const { code } = site({ ...LOGGING, [A]: script('log.push(document.querySelector("#last").id);') }).js(BOTH);
    const { log } = await visit(code, `${b}${a}<p id="last">`, '<script src="/v.js"></script>');
    expect(await log()).toEqual(['last', 'b']);
  });

  test('run when their module first comes in later HTML', async () => {
    const { log, insert } = await visit(site(LOGGING).js(BOTH).code, `<template>${a}</template>`);
    expect(await log()).toEqual([]);
    await insert(`<div><p></p>${b}</div>`);
    await insert(`<p></p>${b}`);
    expect(await log()).toEqual(['b']);
    await insert(`<p></p>${a}`);
    expect(await log()).toEqual(['b', 'a']);
  });

  test('run for HTML that another script adds', async () => {
    const adding = script(`document.body.insertAdjacentHTML("beforeend", "${a}");`);
    const { log } = await visit(site({ ...LOGGING, [B]: adding }).js(BOTH).code, b);
    expect(await log()).toEqual(['a']);
  });

  test('do not run again from the bundle of an inlined fragment', async () => {
    const s = site(LOGGING);
    const { log, insert } = await visit(s.js().code, a);
    const fragment = `${a}${b}<script>${embedScript(s.js(BOTH).code)}</script>`;
    await insert(fragment);
    await insert(fragment);
    expect(await log()).toEqual(['a', 'b']);
  });

  test.each([false, true])('each have their own scope (minify: %s)', async (minify) => {
    const files = {
      [A]: `${script('var one = 1; const same = "a"; function two() {} log.push(same, one, typeof two);')}
\`\`\`js
log.push(typeof one);
\`\`\`
`,
      [B]: script('const same = "b"; log.push(same, typeof two, "one" in window);'),
    };
    const { log } = await visit(site(files, { minify }).js(BOTH).code, a + b);
    expect(await log()).toEqual(['a', 1, 'function', 'undefined', 'b', 'undefined', false]);
  });

  test('go on after one throws, or its import does', async () => {
    const { code } = site({
      [A]: `${script('throw new Error("first");')}\n\`\`\`js\nimport "./bad.js"; log.push("never");\n\`\`\`\n`,
      'modules/ui/bad.js': 'throw new Error("second");',
      [B]: script('log.push("b");'),
    }).js(BOTH);
    const { log, errors, insert } = await visit(code, a + b);
    await insert(a);
    expect(await log()).toEqual(['b']);
    expect(errors).toEqual(['first', 'second']);
  });

  test('import files and packages, which run once and only when needed', async () => {
    const { code } = site({
      [A]: script(
        `import { next } from "./count";
        import data from "./data.json" with { type: "json" };
        import cjs from "cjs";
        enum Size { Small = 5 }
        log.push(next() as number, data.name, cjs, Size.Small);`,
        'ts',
      ),
      [B]: script('import { next } from "./count.ts"; import { esm } from "@acme/esm"; log.push(next(), esm);'),
      'modules/ui/count.ts': 'let n: number = 0; export const next = () => ++n;',
      'modules/ui/data.json': '{ "name": "json" }',
      'node_modules/cjs/package.json': '{ "browser": { "fs": false } }',
      'node_modules/cjs/index.js': 'require("fs"); module.exports = "cjs";',
      'node_modules/@acme/esm/package.json': '{ "exports": { "browser": "./b.js", "default": "./node.js" } }',
      'node_modules/@acme/esm/b.js': 'log.push("loaded"); export const esm = "browser";',
    }).js(BOTH);
    const { log, insert } = await visit(code, a);
    expect(await log()).toEqual([1, 'json', 'cjs', 5]);
    await insert(b);
    expect(await log()).toEqual([1, 'json', 'cjs', 5, 'loaded', 2, 'browser']);
  });

  test('import() gives a bundled file, or leaves a URL to the browser', async () => {
    const { code } = site({
      [A]: script(`const name = ["fr"].pop();
        Promise.all([import("./lang/fr.js"), import(\`./lang/\${name}.js\`), import("/own.js")])
          .then((all) => log.push(...all.map((found) => found.default)));`),
      'modules/ui/lang/fr.js': 'log.push("loaded"); export default "oui";',
    }).js();
    const { log } = await visit(code, a);
    await expect.poll(log).toEqual(['loaded', 'oui', 'oui', 'from the app']);
  });
});
