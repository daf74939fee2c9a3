import type { Suggestion, TextSetting } from './setting.ts';

const MOST_SHOWN = 60;

/** Where the part of the text that a suggestion would replace starts and ends. */
function rangeAt(setting: TextSetting, text: string, caret: number): [number, number] {
  if (!setting.completesNames) return [0, text.length];
  const isInName = (at: number): boolean => /[\p{L}\p{N}_$.]/u.test(text[at] ?? '');
  let [from, to] = [caret, caret];
  while (isInName(from - 1)) from--;
  while (isInName(to)) to++;
  return [from, to];
}

/** With no caret nothing has been typed yet, and all are offered. */
export function suggestionsFor(setting: TextSetting, text: string, caret: number | null): Suggestion[] {
  const sought = caret === null ? '' : text.slice(...rangeAt(setting, text, caret)).toLowerCase();
  const isExact = (one: Suggestion): number => Number(one.text.toLowerCase() === sought);
  return (setting.suggestions?.(text) ?? [])
    .filter((one) => one.text.toLowerCase().includes(sought))
    .sort((one, other) => isExact(other) - isExact(one))
    .slice(0, MOST_SHOWN);
}

export function completed(setting: TextSetting, text: string, caret: number | null, chosen: Suggestion): string {
  if (caret === null && !setting.keepsText) return chosen.text;
  const [from, to] = rangeAt(setting, text, caret ?? text.length);
  return text.slice(0, from) + chosen.text + text.slice(to);
}
