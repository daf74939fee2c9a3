import { state } from '../state.ts';
import type { Tab } from './tabs.ts';

let wantsFocus = false;

/** Shows the open file's code at a position, ready for typing. */
export function reveal(line: number, column?: number): void {
  wantsFocus = true;
  state.showsCode = true;
  state.target = { line, column };
}

/** Whether the pane should take the focus. It is told only once. */
export function takeFocusRequest(): boolean {
  const wanted = wantsFocus;
  wantsFocus = false;
  return wanted;
}

let wantedTab: Tab | undefined;

/** Shows a tab of the open file's code, even one whose fence has gone. */
export function askForTab(tab: Tab): void {
  wantedTab = tab;
  reveal(tab.line);
}

export function takeTabRequest(): Tab | undefined {
  const wanted = wantedTab;
  wantedTab = undefined;
  return wanted;
}
