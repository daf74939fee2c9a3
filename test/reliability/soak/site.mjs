// The files of the soak's site. Each save writes a new stamp into a module's markup, style and script, so that a page
// says which assets it needs.
const fence = (heading, info, code) => `## ${heading}\n\n\`\`\`${info}\n${code}\n\`\`\`\n\n`;

/** The Template comes last: a half-written file that has it has all the rest too. */
function module(name, version, { template, script }) {
  const stamp = `${name}_${version}_`;
  const style = `@use "theme";\n.css_${stamp} { color: theme.$ink; background: url(dot.svg) }`;
  return [
    fence('Style', 'scss', style),
    script ? fence('Scripts', 'js', `import { note } from './lib.js';\nnote('js_${stamp}');`) : '',
    fence('Template', 'pug', template(`css_${stamp}`, `js_${stamp}`)),
  ].join('');
}

const MODULES = {
  card: { template: (css) => `article.${css}(title=$.token)\n  slot(row=token)` },
  meta: { template: (css) => `m.head\n  meta(name="token" content=token)\nhr.${css}` },
  risk: { template: (css) => `- if (fails) throw Object.assign(new Error(token), { status: 418 })\ni.${css}= token` },
  plain: { script: true, template: (css, js) => `b.${css}.${js}= $.token` },
  live: { template: (css, js) => `button.${css}.${js}(on:click=$.text = "${js}") #{$.text} #{$store.token}` },
};

const view = (version) => `doctype html
html(data-version="${version}")
  head
    title= token
  body
    include part
    m.ui.card(token=token let:row)
      p= row
      m.ui.meta
      m.ui.live(text=token)
      m.ui.risk
    m.ui(is="plain" token=token)
`;

/** For each file, its text at a version. */
export const FILES = {
  'views/index.pug': view,
  'views/part.pug': (version) => `p(data-version="${version}")= token\n`,
  'modules/_theme.scss': (version) => `$ink: rgb(${version % 256}, 0, 0);\n`,
  'modules/ui/dot.svg': (version) => `<svg xmlns="http://www.w3.org/2000/svg" id="v${version}"/>`,
  'modules/ui/lib.js': (version) => `export const note = (text) => console.log(text, ${version});\n`,
  ...Object.fromEntries(
    Object.entries(MODULES).map(([name, parts]) => [
      `modules/ui/${name}.md`,
      (version) => module(name, version, parts),
    ]),
  ),
};

/** A page of modules that all read the theme, so that an edit to the theme is a large change. */
export function fillers(count) {
  const names = Array.from({ length: count }, (_none, index) => `f${index}`);
  const modules = names.map((name) => [
    `modules/more/${name}.md`,
    module(name, 0, { template: () => 'hr' }).replace('dot.svg', '../ui/dot.svg'),
  ]);
  return Object.fromEntries([...modules, ['views/more.pug', names.map((name) => `m.more.${name}`).join('\n')]]);
}

export const MODULE_NAMES = Object.keys(MODULES);
