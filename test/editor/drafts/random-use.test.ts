/*
 * Each thing that is typed, or written from outside, is one character that occurs nowhere else: a mark. A mark is owed
 * until someone who can see it types over it or discards it. After each step, every mark that is owed must be in a file
 * or on the screen, and in a file if the bar says "Saved".
 */

import { setTimeout as pause } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { md } from '../../support/project.ts';
import { editing } from '../inspector/support.ts';
import { runsOf } from '../runs.ts';
import { PATIENCE } from '../support.ts';

const { numRuns, seed } = runsOf(2, 1);
const STEPS = 50;
const FIRST_MARK = 0x4e00;
const [HOME, CARD, MODEL] = ['views/home.pug', 'modules/ui/card.md', 'modules/shop/Order.md'];
const SAMPLE = 'views/home.sample.json';

const marksIn = (text) => text.match(/[\u4e00-\u9fff]/g) ?? [];

const filesWith = (mark) => ({
  [HOME]: `p One${mark()}\nh2= title${mark()}\nm.ui.card(title="A${mark()}")\np(lang="en${mark()}") Two${mark()}\n`,
  [SAMPLE]: `{\n  "note": "B${mark()}",\n  "user": { "name": "C${mark()}" }\n}\n`,
  [CARD]: md({
    Attributes: `title:\n  type: string\n  description: D${mark()}`,
    Defaults: `{ "word": "E${mark()}" }`,
    Template: `h3= $.title\np Three${mark()}\np.last Four${mark()}`,
    Style: `.last {\n  font-family: F${mark()};\n}`,
  }),
  [MODEL]: md({ Model: `name:\n  type: string\n  description: G${mark()}\nnote${mark()}: string` }),
});

/** A model's trial form is left out, since it writes no file. */
const TEXT_CONTROLS = `:is(.right, .model, [data-stage]) :is(input:not([type]), input[type=text], textarea):not(:read-only, [aria-label="Try the model"] *), .cm-line`;

/** In the page: notes what is typed, and what the user gives up while it is in sight. */
function witness() {
  const seen = { typed: '', replaced: '', discarded: '' };
  const textOf = (control) => control.value ?? control.textContent;
  function nearest(element, selector) {
    return element.querySelector(selector) ?? nearest(element.parentElement, selector);
  }
  const onInput = ({ data, target }) => {
    seen.typed += data ?? '';
    seen.replaced += target.value?.slice(target.selectionStart, target.selectionEnd) ?? '';
  };
  const onClick = ({ target }) => {
    const label = target.closest('button')?.textContent.trim();
    if (label === 'Keep mine') seen.replaced += textOf(nearest(target, '[aria-label="On disk"]'));
    if (label === 'Discard' || label === 'Use the file’s')
      seen.discarded += textOf(nearest(target, 'input:not([type=color]), textarea, .cm-content'));
  };
  const onKey = ({ key, target }) => {
    if (key === 'Escape') seen.discarded += target.value ?? '';
  };
  addEventListener('beforeinput', onInput, true);
  addEventListener('click', onClick, true);
  addEventListener('keydown', onKey, true);
  globalThis.look = () => {
    const bar = document.querySelector('[aria-label="Saved state"]').textContent;
    const screen = [...document.querySelectorAll('input, textarea, .cm-content')].map(textOf).join();
    const news = { ...seen };
    Object.assign(seen, { typed: '', replaced: '', discarded: '' });
    return { bar, screen, ...news };
  };
}

/** In the page: the middle of one of the elements that match, if nothing covers it. */
function aimAt([selector, words, choice]) {
  const all = [...document.querySelectorAll(selector)].filter(
    (one) => one.checkVisibility() && new RegExp(words).test(one.ariaLabel ?? one.textContent.trim()),
  );
  // The first controls of a panel are its most used.
  const chosen = all[Math.floor(choice ** (all.length > 12 ? 2 : 1) * all.length)];
  chosen?.scrollIntoView({ block: 'nearest' });
  const { x, y, width, height } = chosen?.getBoundingClientRect() ?? new DOMRect();
  const point = [x + width / 2, y + height / 2];
  const name = chosen?.ariaLabel ?? chosen?.textContent.trim();
  return chosen?.contains(document.elementFromPoint(...point)) ? { point, name } : undefined;
}

/** Makes saves slow, on their way there or back, or has one fail. */
async function networkOf(page) {
  const network = { mode: 'quick', pending: 0, release: () => {}, held: Promise.resolve() };
  await page.route(/\/api\/(edit|setSample)$/, async (route) => {
    const { mode, held } = network;
    if (mode === 'failing') {
      network.mode = 'quick';
      return route.abort();
    }
    network.pending += 1;
    if (mode === 'slow there') await held;
    const response = await route.fetch();
    if (mode === 'slow back') await held;
    await route.fulfill({ response });
    network.pending -= 1;
  });
  return {
    isBusy: () => network.pending > 0,
    set(mode) {
      network.release();
      network.mode = mode;
      network.held = new Promise((resolve) => {
        network.release = resolve;
      });
    },
  };
}

async function useAtRandom(open, dice, log) {
  const roll = () => dice.pop() / 1000;
  const oneOf = (...all) => all[Math.floor(roll() * all.length)];
  let made = 0;
  const mark = () => String.fromCharCode(FIRST_MARK + made++);
  const files = filesWith(mark);
  const { editor, page, errors } = await editing(open, cliProject(files), HOME);
  const paths = () => editor.list().filter((path) => path in files || path.endsWith('.sample.json'));
  const disk = () => paths().map(editor.read).join();
  const owed = new Map(marksIn(disk()).map((one) => [one, 'written']));
  const network = await networkOf(page);
  await page.getByRole('treeitem').first().click();
  await page.evaluate(witness);
  let opened = HOME;

  async function click(selector, words = '') {
    const aim = await page.evaluate(aimAt, [selector, words, roll()]);
    if (aim) await page.mouse.click(...aim.point);
    if (aim) log.push(`click ${aim.name}`);
    return aim;
  }
  const isIn = (selector) => page.evaluate((selector) => document.activeElement.matches(selector), selector);
  async function type(text = mark()) {
    if (!(await isIn(`${TEXT_CONTROLS}, .cm-content`))) return;
    log.push(`type ${text}`);
    await page.keyboard.insertText(text);
  }
  async function press(key) {
    log.push(`press ${key}`);
    await page.keyboard.press(key);
  }
  async function typeSomewhere() {
    if (!(await click(TEXT_CONTROLS))) return;
    await press((await isIn('.cm-content')) ? 'End' : oneOf('End', 'End', 'End', 'ControlOrMeta+a'));
    await type();
  }
  async function changeFromOutside() {
    const inFocus = marksIn(await page.evaluate(() => document.activeElement.value ?? ''));
    // All that was typed so far must be known before a line is taken away.
    await check();
    const isInFocus = (text) => inFocus.some((one) => text.includes(one));
    const aims = roll() < 0.6 && isInFocus(disk());
    const isTarget = (text) => (aims ? isInFocus(text) : marksIn(text).length > 0);
    const path = (aims && paths().find((one) => isTarget(editor.read(one)))) || oneOf(opened, opened, opened, SAMPLE);
    const lines = editor.read(path).split('\n');
    const at = oneOf(...[...lines.keys()].filter((index) => isTarget(lines[index])));
    if (at === undefined) return;
    const [line, added] = [lines[at], mark()];
    const changed = line.replace(marksIn(line)[0], (old) => old + added);
    const isTag = /^(p|h2)\b/.test(line);
    lines.splice(
      at,
      1,
      ...(isTag ? oneOf([changed], [changed], [`p ${added}`, line], [`${oneOf('p', 'h1')} ${added}`]) : [changed]),
    );
    const before = marksIn(disk());
    editor.write(path, lines.join('\n'));
    const after = disk();
    for (const one of before) if (!after.includes(one)) owed.delete(one);
    owed.set(added, 'written');
    log.push(`write ${path} ${JSON.stringify(lines.join('\n'))}`);
  }

  const steps = [
    [6, typeSomewhere],
    [4, () => type()],
    [1, () => type(oneOf(' +', '(', '"', ' '))],
    [2, async () => (await isIn('input')) && press(oneOf('Enter', 'Enter', 'Tab', 'Escape'))],
    [3, () => click('[role=treeitem]')],
    [
      1,
      async () =>
        (await click('[role=treeitem]')) && press(oneOf('Alt+ArrowUp', 'Alt+ArrowDown', 'ControlOrMeta+d', 'Enter')),
    ],
    [2, () => click('[role=tab], .right [role=radio], button', '^(Settings.*|Style|Data|JSON|Template|Whole file)$')],
    [1, () => click('button', '^(Code|Show in the code|Hide the code)$')],
    [2, () => click('button', '^(Keep mine|Use the file’s|Discard|Show|Try again|Not saved)$')],
    [2, () => log.push('pause') && pause(oneOf(50, 350))],
    [3, changeFromOutside],
    [
      2,
      () => {
        const mode = oneOf('slow there', 'slow back', 'quick', 'quick', 'failing');
        log.push(`saves are ${mode}`);
        network.set(mode);
      },
    ],
    [
      1,
      async () => {
        opened = oneOf(HOME, CARD, MODEL);
        log.push(`open ${opened}`);
        await page.evaluate((id) => location.assign(`#/file/${id}`), await editor.idOf(opened));
      },
    ],
  ].flatMap(([weight, step]) => Array(weight).fill(step));

  /** Gives the marks that are neither in a file nor on the screen. */
  async function check() {
    const { bar, screen, typed, replaced, discarded } = await page.evaluate('look()');
    const saved = disk();
    for (const one of marksIn(typed)) owed.set(one, 'typed');
    for (const one of marksIn(replaced)) owed.delete(one);
    for (const one of marksIn(discarded)) if (owed.get(one) === 'typed' && !saved.includes(one)) owed.delete(one);
    const unsaved = [...owed.keys()].filter((one) => !saved.includes(one));
    const overwritten = unsaved.filter((one) => owed.get(one) === 'written');
    expect(overwritten, 'overwritten').toEqual([]);
    if (bar === 'Saved') expect(unsaved, 'called saved').toEqual([]);
    return unsaved.filter((one) => !screen.includes(one));
  }

  /** `expect.poll` would pass over a check that fails only for a moment. */
  async function checkUntil(isDone) {
    const end = Date.now() + PATIENCE.timeout;
    for (let lost = await check(); !(await isDone(lost)); lost = await check()) {
      if (Date.now() > end) expect.fail(lost.length > 0 ? `Lost: ${lost}` : 'The bar never came to say "Saved".');
      await pause(50);
    }
  }

  for (let count = 0; count < STEPS; count++) {
    await oneOf(...steps)();
    // What is on its way need not be in sight.
    await checkUntil((lost) => lost.length === 0 || network.isBusy());
  }

  network.set('quick');
  await checkUntil(async (lost) => {
    if (lost.length > 0) return false;
    if (!(await click('button', '^Discard$'))) await click('button', '^Not saved$');
    return (await page.getByRole('status', { name: 'Saved state' }).textContent()) === 'Saved';
  });
  await check();
  await page.unrouteAll({ behavior: 'wait' });
  expect(errors.filter((error) => !error.startsWith('Failed to load resource'))).toEqual([]);
}

describeInBrowser('random use of the editor', (open) => {
  test.each(Array.from({ length: numRuns }, (_, run) => seed + run))('loses nothing, with seed %i', async (seed) => {
    const dice = fc.sample(fc.noBias(fc.nat(999)), { seed, numRuns: 10_000 });
    const log = [];
    try {
      await useAtRandom(open, dice, log);
    } catch (error) {
      error.message += `\n\nThe steps were:\n${log.join('\n')}`;
      throw error;
    }
  });
});
