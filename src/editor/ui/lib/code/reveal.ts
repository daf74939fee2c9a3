import { state } from '../state.ts';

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
