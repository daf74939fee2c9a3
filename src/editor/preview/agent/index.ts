import type { Agent, AgentMessage, AgentReport, AgentRequest, AgentSettings } from '../../protocol/preview.ts';
import { propOpen } from './empty.ts';
import { watchErrors } from './errors.ts';
import { stylesOf, styleVariables, textLook } from './looks.ts';
import { watchMissingFiles } from './missing.ts';
import { keepPageHere, lendFrames, lendStorage, limitFocus } from './sandbox.ts';
import { restoreScrolling, scrollAt, scrolling } from './scrolling.ts';
import { PageSnapshot, textNear } from './survey.ts';

/** A stylesheet or a font that is slower than this does not hold the page back. */
const LONGEST_WAIT = 400;

const script = document.currentScript as HTMLScriptElement;
const briefing: AgentSettings = JSON.parse(script.dataset.briefing as string);
script.remove();

// Taken before the page's scripts run, which may have a global of the same name.
const editor = window.parent;
const load = new URLSearchParams(location.search).get('load');
const report = (message: AgentReport): void => editor.postMessage({ ...message, load } satisfies AgentMessage, '*');
const missingFiles = watchMissingFiles();
let isInteracting = false;

if ('problem' in briefing) report({ type: 'problem', problem: briefing.problem });
else {
  report({ type: 'started' });
  watchErrors((message) => report({ type: 'threw', message }));
  lendStorage();
  lendFrames();
  keepPageHere(() => report({ type: 'stayed' }));
  limitFocus(() => isInteracting);
  addEventListener('pagehide', () => report({ type: 'left' }));
  void whenStyled().then(() => serve(briefing));
}

async function whenStyled(): Promise<void> {
  await new Promise((resolve) => addEventListener('DOMContentLoaded', resolve));
  const links = [...document.querySelectorAll<HTMLLinkElement>('link[rel~=stylesheet]')];
  if (links.every(({ sheet }) => sheet)) return;
  await new Promise((resolve) => {
    addEventListener('load', resolve);
    setTimeout(resolve, LONGEST_WAIT);
  });
}

function serve({ file, version, hasPublicFolder, caveats }: Exclude<AgentSettings, { problem: unknown }>): void {
  let survey = new PageSnapshot(file);
  let changed: 'nodes' | 'boxes' | undefined;
  const mutations = new MutationObserver(() => note('nodes'));

  function note(change: 'nodes' | 'boxes'): void {
    if (!changed) requestAnimationFrame(catchUp);
    if (changed !== 'nodes') changed = change;
  }

  function catchUp(): void {
    if (!changed) return;
    if (changed === 'nodes') {
      survey = new PageSnapshot(file);
      propOpen(isInteracting ? [] : survey.extents, file);
      mutations.takeRecords();
    }
    changed = undefined;
    const missing = { paths: [...missingFiles], hasPublicFolder };
    report({ type: 'layout', version, spots: survey.spots(), scrolling: scrolling(), missing, caveats });
  }

  const agent: Agent = {
    hit: (point) => survey.hit(point),
    scroll: ({ at, by }) => scrollAt(at, by),
    restoreScrolling(offsets) {
      restoreScrolling(offsets);
      note('boxes');
    },
    reveal(spot) {
      survey.elementOf(spot)?.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
    },
    styles: ({ spot, properties }) => ({
      values: stylesOf(survey.elementOf(spot), properties),
      variables: styleVariables(),
    }),
    text({ spot, at, properties }) {
      const near = at && textNear(at);
      if (near) return textLook([near], properties);
      const [nodes, around] = [survey.nodesOf(spot), survey.elementOf(spot)];
      return textLook(nodes.length === 0 && around ? [around] : nodes, properties);
    },
    setInteracting(value) {
      isInteracting = value;
      note('nodes');
    },
  };

  addEventListener('message', ({ source, data }: MessageEvent<AgentRequest>) => {
    if (source !== editor) return;
    // The answer may name spots, and what was asked may move them.
    catchUp();
    const answer = agent[data.name](data.request as never);
    catchUp();
    report({ type: 'answer', id: data.id, answer });
  });
  for (const type of ['scroll', 'load', 'error', 'transitionend', 'animationend']) {
    document.addEventListener(type, () => note('boxes'), true);
  }
  addEventListener('resize', () => note('nodes'));
  new ResizeObserver(() => note('boxes')).observe(document.documentElement);
  mutations.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
  note('nodes');
  catchUp();
}
