import { createRequire } from 'node:module';
import v8 from 'node:v8';
import vm from 'node:vm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { served, site, warnings } from '../support/site.ts';

const { SassNumber } = createRequire(import.meta.url)('sass');

const MINUTE = 60_000;
const SOUND = '.sound { top: 0; }';
const moduleWith = (code) => md({ Style: code, Template: 'p' });
const pageOf = (...names) => htmlPage(...names.map((name) => `m.ui.${name}`));

test('an endless loop is stopped at the limit, and Sass works afterwards', () => {
  const files = { 'modules/ui/a.md': moduleWith('@while true { $a: 1; }'), 'modules/ui/b.md': moduleWith(SOUND) };
  const error = thrownBy(() => site(files, { sass: { timeout: 200 } }).views.renderModule('ui.a'));
  expect(error).toMatchObject({ code: 'STYLE_TIMEOUT', line: 3 });
  expect(error.message).toMatch(/limit of 0\.2 s.*`sass\.timeout`/s);
  expect(site(files, { sass: { timeout: Infinity } }).views.renderModule('ui.b')).toContain('.sound');
});

test.each([0, -1, '5000', Number.NaN])('the limit cannot be %o', (timeout) => {
  expect(thrownBy(() => site({}, { sass: { timeout } })).code).toBe('INVALID_OPTION');
});

describe('waiting', () => {
  const STUCK = '$a: stuck();';

  /** A clock that moves only when told to, and when Sass calls `stuck()`: then by the whole of that run's limit. */
  function slowSass() {
    const state = { now: Math.ceil(performance.now()), waits: [], isBusy: true };
    let reached = false;
    const stuck = () => {
      reached = state.isBusy;
      return new SassNumber(1);
    };
    const run = vm.Script.prototype.runInContext;
    // With a heap that cannot fill, each run has its whole limit in one turn.
    vi.spyOn(v8, 'getHeapStatistics').mockReturnValue({ heap_size_limit: 2 ** 50, used_heap_size: 0 });
    vi.spyOn(performance, 'now').mockImplementation(() => state.now);
    vi.spyOn(vm.Script.prototype, 'runInContext').mockImplementation(function (context, options) {
      reached = false;
      const result = run.call(this, context);
      if (!reached) return result;
      state.waits.push(options.timeout);
      state.now += options.timeout;
      throw Object.assign(new Error('Timed out.'), { code: 'ERR_SCRIPT_EXECUTION_TIMEOUT' });
    });
    onTestFinished(() => vi.restoreAllMocks());
    return Object.assign(state, { sass: { functions: { 'stuck()': stuck } } });
  }

  test('comes again after a pause that doubles, and ends when the machine is less busy', () => {
    const clock = slowSass();
    const { render } = site(
      { 'views/index.pug': pageOf('a'), 'modules/ui/a.md': moduleWith(STUCK + SOUND) },
      { sass: clock.sass },
    );
    for (const pause of [MINUTE, 2 * MINUTE, 4 * MINUTE]) {
      expect(thrownBy(render).code).toBe('STYLE_TIMEOUT');
      clock.now += pause - 1;
      expect(thrownBy(render).code).toBe('STYLE_TIMEOUT');
      expect(clock.waits.splice(0)).toEqual([MINUTE]);
      clock.now += 1;
    }
    clock.isBusy = false;
    expect(render()).toContain('.sound');
  });

  test.each([
    ['the module', 'modules/ui/a.md', moduleWith(`@use "loop"; ${SOUND}`)],
    ['a partial', 'modules/_loop.scss', `${STUCK}\n`],
  ])('comes again at once after an edit to %s', (_, name, text) => {
    const clock = slowSass();
    const files = {
      'views/index.pug': pageOf('a'),
      'modules/ui/a.md': moduleWith('@use "loop";'),
      'modules/_loop.scss': STUCK,
    };
    const { render, write } = site(files, { sass: clock.sass });
    thrownBy(render);
    write(name, text);
    thrownBy(render);
    expect(clock.waits).toEqual([MINUTE, MINUTE]);
  });

  test('comes again after `invalidate()`', () => {
    const clock = slowSass();
    const { render, views } = site(
      { 'views/index.pug': pageOf('a'), 'modules/ui/a.md': moduleWith(STUCK) },
      { sass: clock.sass },
    );
    thrownBy(render);
    views.invalidate();
    thrownBy(render);
    expect(clock.waits).toEqual([MINUTE, MINUTE]);
  });

  test.each([true, false])('happens once in a request that reaches many stuck modules (dev: %s)', async (dev) => {
    warnings();
    const clock = slowSass();
    const stuck = ['a', 'c', 'd', 'e', 'f', 'g', 'h'];
    const files = {
      'views/index.pug': pageOf('b'),
      'views/other.pug': pageOf('a', 'b', ...stuck),
      'modules/_loop.scss': STUCK,
      'modules/ui/b.md': moduleWith(SOUND),
      ...Object.fromEntries(
        stuck.map((name) => [`modules/ui/${name}.md`, moduleWith(`@use "loop"; .${name} { top: 0 }`)]),
      ),
    };
    const { get, write, views } = served(files, { options: { dev, sass: clock.sass } });
    expect((await get('/vengeance.css')).text).toContain('.sound');
    const waits = [MINUTE, MINUTE / 10, MINUTE / 10, MINUTE / 10];
    expect(clock.waits).toEqual(waits);

    clock.now += 2000;
    expect([(await get('/index')).status, (await get('/other')).status]).toEqual([200, 500]);
    await expect(views.prepare()).rejects.toThrow('Sass was stopped early');
    expect(clock.waits).toEqual(waits);

    write('modules/_loop.scss', '');
    clock.now += 2000;
    await get('/other');
    clock.now += 2000;
    expect((await get('/other')).status).toBe(200);
    expect((await get('/vengeance.css')).text).toContain('.h');
  });

  const LOOP = '@while false { $b: 1; }';
  test.each([
    ['in turns for a loop in the fence', LOOP, [MINUTE / 4, (MINUTE * 3) / 4]],
    ['in turns for a loop in a partial', '@use "loop";', [MINUTE / 4, (MINUTE * 3) / 4]],
    ['in one piece for a loop in a package', '@use "kit/loop";', [MINUTE]],
  ])('is %s, where the heap could fill', (_, code, waits) => {
    const clock = slowSass();
    v8.getHeapStatistics.mockReturnValue({ heap_size_limit: 2 ** 32, used_heap_size: 0 });
    const files = {
      'views/index.pug': pageOf('a'),
      'modules/ui/a.md': moduleWith(code + STUCK),
      'modules/_loop.scss': LOOP,
      'node_modules/kit/_loop.scss': LOOP,
    };
    expect(thrownBy(site(files, { sass: clock.sass }).render).message).toContain('stopped at the limit of 60 s');
    expect(clock.waits).toEqual(waits);
  });

  test('happens once for a module whose fences `prepare()` goes through again', async () => {
    const clock = slowSass();
    const twice = `## Style\n\`\`\`scss\n${STUCK}\n\`\`\`\n\`\`\`scss\n${STUCK}\n\`\`\`\n## Template\n\`\`\`pug\np\n\`\`\`\n`;
    const { views } = site({ 'views/index.pug': pageOf('a'), 'modules/ui/a.md': twice }, { sass: clock.sass });
    await expect(views.prepare()).rejects.toThrow('limit of 60 s');
    expect(clock.waits).toEqual([MINUTE, MINUTE / 10]);
  });

  test('for a fence that was cut short is in full while the one before it pauses', () => {
    const clock = slowSass();
    const files = {
      'views/index.pug': pageOf('a', 'b'),
      'modules/ui/a.md': moduleWith(STUCK),
      'modules/ui/b.md': moduleWith(STUCK),
    };
    const { views } = site(files, { sass: clock.sass });
    for (let turn = 0; turn < 3; turn++) {
      views.css();
      clock.now += MINUTE;
    }
    expect(clock.waits).toEqual([MINUTE, MINUTE / 10, MINUTE, MINUTE / 10, MINUTE]);
  });
});
