import { onTestFinished, vi } from 'vitest';
import { htmlPage, md } from '../support/project.ts';

/** A module whose markup and style hold `name`. It calls the tags in `uses`. */
export function styled(name, ...uses) {
  return md({ Template: [`p.${name} ${name}`, ...uses].join('\n'), Style: `.${name} { color: red; }` });
}

export function scripted(name, ...uses) {
  return `${styled(name, ...uses)}\n${md({ Scripts: `console.log('${name} ran');` })}`;
}

export const plain = (template) => md({ Template: template });

/** One page that calls a module with a style and a script. */
export const CARD_SITE = {
  'views/index.pug': htmlPage('m.ui.card'),
  'modules/ui/card.md': scripted('card'),
};

/** The classes that a stylesheet made of `styled` modules names, in order. */
export function classesIn(css) {
  return [...css.matchAll(/\.([a-z]+) ?\{/g)].map(([, name]) => name);
}

/** Options under which each file that Pug reads is noted. `taken()` gives the names since it was last called. */
export function compileLog() {
  const names = [];
  const preLex = (text, { filename }) => {
    names.push(filename.split(/[\\/]/).at(-1));
    return text;
  };
  return { options: { pug: { plugins: [{ preLex }] } }, taken: () => names.splice(0).sort() };
}

/** Stops the clock that `revalidate` reads, and gives a function that moves it on, and the date with it. */
export function stoppedClock() {
  const start = Math.ceil(performance.now());
  const date = Date.now;
  let passed = 0;
  const spies = [
    vi.spyOn(performance, 'now').mockImplementation(() => start + passed),
    // A file's time may be a moment ahead of the date.
    vi.spyOn(Date, 'now').mockImplementation(() => date() + (passed && passed + 20)),
  ];
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
  });
  return (milliseconds) => {
    passed += milliseconds;
  };
}

export function inFolder(folder) {
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
}
