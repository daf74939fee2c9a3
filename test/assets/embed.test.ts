import { expect, test } from 'vitest';
import { embedScript, embedStyle } from '../../src/assets/embed.ts';
import { scriptMarker } from '../../src/html/markers.ts';
import { describeInBrowser } from '../support/browser.ts';
import { A, script, site, style } from './support.ts';

const HAZARDS = ['</script><b>', '</ScRiPt ><b>', '<!--<script>', '</style><b>', '</STYLE\t><b>', '--><b>'];

test('harmless code is not changed', () => {
  const code = 'a < b; "</div>"; i--';
  expect([embedScript(code), embedStyle(code)]).toEqual([code, code]);
});

describeInBrowser('embedded code stays in its element and keeps its meaning', (open) => {
  const bodyOf = (page) => page.evaluate(() => document.body.innerHTML);

  test.each([false, true])('a script (minify: %s)', async (minify) => {
    const { page, errors } = await open();
    const s = site({}, { minify });
    for (const text of HAZARDS) {
      const code = `/*! ${text} */
        const cooked = (parts) => parts[0];
        const pattern = /^${text.replace('/', '\\/')}$/u;
        window.seen = ["${text}", \`${text}\`, String.raw\`${text}\`, cooked\`${text}\`, pattern.test("${text}")];`;
      s.write(A, script(code));
      for (const js of [s.js().code, `{${code}}`]) {
        await page.goto('about:blank');
        await page.setContent(`<head><script>${embedScript(js)}</script>${scriptMarker('ui.a')}</head><p>end</p>`);
        expect(await page.evaluate('window.seen')).toEqual([text, text, text, text, true]);
        expect(await bodyOf(page)).toBe('<p>end</p>');
      }
    }
    expect(errors).toEqual([]);
  });

  test.each([false, true])('a style (minify: %s)', async (minify) => {
    const { page } = await open();
    const s = site({}, { minify });
    for (const text of HAZARDS) {
      s.write(A, style(`/*! ${text} */ p::before { content: "${text}" }`, 'css'));
      await page.setContent(`<head><style>${embedStyle(s.css().code)}</style></head><p>end</p>`);
      const content = await page.evaluate(() => getComputedStyle(document.body.children[0], '::before').content);
      expect(content).toBe(`"${text.replace('\t', '\\9 ')}"`);
      expect(await bodyOf(page)).toBe('<p>end</p>');
    }
  });
});
