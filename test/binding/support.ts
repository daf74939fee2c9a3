import { htmlPage, md } from '../support/project.ts';
import { listen, served, site } from '../support/site.ts';

const NONCE = 'n0nc3';

/** A module file. `setup`, `shared` and `plain` are script fences; the other keys are sections. */
export function live({ setup, shared, plain, ...sections }: Record<string, unknown>) {
  const fences = Object.entries({ shared, '': plain, setup }).filter(([, code]) => code !== undefined);
  const scripts = fences.map(([flag, code]) => {
    const [language, text] = Array.isArray(code) ? code : ['js', code];
    return `\`\`\`${language} ${flag}\n${text}\n\`\`\`\n`;
  });
  const { Defaults } = sections;
  const own = md({ ...sections, ...(Defaults && { Defaults: JSON.stringify(Defaults) }) });
  return scripts.length > 0 ? `${own}\n## Scripts\n${scripts.join('\n')}` : own;
}

/** Modules of the namespace `ui`, and a page that holds `body`. */
export function filesOf(modules, body = 'm.ui.a') {
  const entries = Object.entries(modules).map(([name, parts]) => [
    `modules/ui/${name}.md`,
    typeof parts === 'string' ? md({ Template: parts }) : live(parts as Record<string, unknown>),
  ]);
  return { ...Object.fromEntries(entries), 'views/index.pug': htmlPage(...body.split('\n')) };
}

/** Without a browser. */
export function rendered(modules, body = 'm.ui.a', options = {}) {
  return site(filesOf(modules, body), { assetBase: '', ...options });
}

/** The two ways that a page gets its script, each under the strictest policy that it allows. */
export const DELIVERIES = {
  bundled: { options: {}, locals: {}, policy: "script-src 'self'" },
  inlined: {
    options: { assets: 'inline', dev: false },
    locals: { cspNonce: NONCE },
    policy: `script-src 'nonce-${NONCE}'`,
  },
};

/** Firefox is slow to drive, so it tries both deliveries only in the tests of start-up, where they differ. */
export function deliveriesIn(browser) {
  return Object.entries(DELIVERIES).filter(([name]) => browser === 'Chromium' || name === 'bundled');
}

/** Serves a site and opens its page in Chromium. */
export async function visit(
  open,
  modules,
  { body = 'm.ui.a', locals = {}, files = {}, routes = (_app) => {}, delivery = DELIVERIES.bundled, goto = true } = {},
) {
  const server = served(
    { ...filesOf(modules, body), ...files },
    {
      options: delivery.options,
      locals,
      routes(app) {
        app.use((_req, res, next) => {
          Object.assign(res.set('Content-Security-Policy', delivery.policy).locals, delivery.locals);
          next();
        });
        routes(app);
      },
    },
  );
  const origin = await listen(server.app);
  const { page, errors } = await open();
  page.setDefaultTimeout(10_000);
  if (goto) await page.goto(`${origin}/index`);
  if (server.errors[0]) throw server.errors[0];
  const html = (selector = 'body') => page.$eval(selector, visibleHtml);
  return { ...server, origin, page, errors, html, click: (selector) => page.click(selector) };
}

/** Runs in the browser: an element's content, without markers and scripts. */
export function visibleHtml(element) {
  const copy = element.cloneNode(true);
  for (const script of copy.querySelectorAll('script, style')) script.remove();
  return copy.innerHTML.replace(/<!--vg.*?-->/g, '');
}

export function withoutMarkers(html) {
  return html.replace(/<!--vg.*?-->|<script.*?<\/script>/gs, '').replace(/^.*<body>|<\/body>.*$/gs, '');
}

/** What the state element holds. */
export function stateOf(html) {
  return JSON.parse(/<script type="application\/json"[^>]*>(.*?)<\/script>/s.exec(html)?.[1] ?? 'null');
}

/** For a page that runs scripts of its own. */
export const WITHOUT_POLICY = { options: {}, locals: {}, policy: '' };

/** The text of each element that matches. */
export function texts(page, selector) {
  return page.evaluate((given) => [...document.querySelectorAll(given)].map((it) => it.textContent), selector);
}

/** The warnings that a page logs from now on. */
export function consoleWarnings(page) {
  const warnings = [];
  page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
  return warnings;
}
