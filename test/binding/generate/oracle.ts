import { site } from '../../support/site.ts';
import { LOCALS } from './data.ts';

/**
 * Plays each sample on the server alone, with its static twins. A step says which element is acted on, and what a
 * fresh render gives after that. The first step is the start.
 */
export function expectedSteps(samples, changes, options) {
  const files = samples.map(({ namespace, twinFiles, view }) => ({
    ...twinFiles,
    [`views/${namespace}.pug`]: view.join('\n'),
  }));
  const { render } = site(Object.assign({}, ...files), { ...options, assetBase: '', revalidate: Infinity });

  return samples.map(({ namespace, random, makeState }) => {
    const state = makeState();
    const actions = [];
    const act = (action, ...values) => actions.push(() => action(...values)) - 1;
    const locals = { ...LOCALS, state, states: { [namespace]: state }, store: { [namespace]: { count: 0 } }, act };
    const steps: { html: string; target?: number }[] = [{ html: render(locals, namespace) }];
    if (steps[0].html.includes('<!--vg[')) throw new Error(`The twins of ${namespace} are live.`);

    while (steps.length <= changes) {
      const offered = [...steps.at(-1).html.matchAll(/ data-act="(\d+)"/g)];
      const target = random.below(offered.length);
      actions[offered[target][1]]();
      steps.push({ target, html: render(locals, namespace) });
    }
    return { namespace, steps };
  });
}
