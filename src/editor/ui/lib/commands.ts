import type { TemplateNode } from '../../protocol/template.ts';
import { showMenu } from './menu.ts';
import { labelOf } from './nodes.ts';
import { open, redo, undo } from './session.ts';
import { isPressed, isTyping, shownKeys } from './shortcuts.ts';
import { type EditorState, state } from './state.ts';
import { type Direction, duplicate, placesToward, remove, step, wrap } from './structure/actions.ts';
import { CONDITION, LOOP } from './structure/palette.ts';
import { selectedRun } from './structure/selection.ts';

interface Command {
  readonly label: string;
  readonly icon: string;
  /** The first is the one that is shown. `Mod` is Ctrl, or Cmd on a Mac. */
  readonly keys: readonly [string, ...string[]];
  readonly run: () => unknown;
  readonly isAvailable: () => boolean;
  /** Greys it out in a menu. Its key still runs it, which says why nothing happens. */
  readonly isFutile?: () => boolean;
  readonly worksWhileTyping?: boolean;
}

const always = (): boolean => true;
const hasDocument = (): boolean => state.document !== null;
const hasTemplate = (): boolean => hasDocument() && state.document?.file.kind !== 'model';
const canChangeRun = (): boolean => selectedRun().length > 0 && !state.document?.file.readOnly && !state.interacting;
const selected = (): TemplateNode | undefined => selectedRun()[0];

const WRAPPERS = ['div', 'span'].map((name) => ({ kind: 'element', name }) as const);

const showDialog = (dialog: EditorState['dialog']) => () => Object.assign(state, { dialog });

function command(
  label: string,
  icon: string,
  keys: Command['keys'],
  run: Command['run'],
  isAvailable = always,
): Command {
  return { label, icon, keys, run, isAvailable };
}

function moving(direction: Direction, arrow: 'Up' | 'Down' | 'Left' | 'Right'): Command {
  const icon = `arrow-${arrow.toLowerCase()}`;
  return {
    ...command(`Move ${direction}`, icon, [`Alt+Arrow${arrow}`], () => step(direction), canChangeRun),
    isFutile: () => placesToward(selectedRun(), direction).length === 0,
  };
}

function openSelected(): void {
  const file = selected()?.leadsTo;
  if (file) open(file);
}

const toggleCode = () => Object.assign(state, { showsCode: !state.showsCode });
const focusOn = (selector: string) => () => document.querySelector<HTMLElement>(selector)?.focus();
const focusPalette = focusOn('[data-palette] input');
const focusInspector = focusOn('[aria-label="Inspector"] [role="tab"][aria-selected="true"]');

/** An empty outline cannot take the focus, but keys reach the page from the body too. */
export function focusOutline(): void {
  (document.activeElement as HTMLElement | null)?.blur();
  focusOn('[aria-label="Outline"][role="tree"]')();
}

const GENERAL: Command[] = [
  { ...command('Go to a file', 'search', ['Mod+K'], showDialog('switcher')), worksWhileTyping: true },
  command('Undo', 'undo', ['Mod+Z'], undo),
  command('Redo', 'redo', ['Mod+Shift+Z', 'Mod+Y'], redo),
  { ...command('Show or hide the code', 'code', ['Mod+E'], toggleCode, hasDocument), worksWhileTyping: true },
  command('Search the palette', 'plus', ['/'], focusPalette, hasTemplate),
  command('Go to the inspector', 'arrow-right', ['Shift+I'], focusInspector, hasTemplate),
  command('List the shortcuts', 'keyboard', ['?'], showDialog('shortcuts')),
];

/** The commands that act on the selection, grouped as the context menu shows them. */
const ON_SELECTION: Command[][] = [
  [
    command('Duplicate', 'copy', ['Mod+D'], duplicate, canChangeRun),
    command('Delete', 'trash', ['Delete', 'Backspace'], remove, canChangeRun),
  ],
  [
    moving('up', 'Up'),
    moving('down', 'Down'),
    moving('in', 'Right'),
    moving('out', 'Left'),
    command('Move to…', 'slot', ['Shift+M'], showDialog('move'), canChangeRun),
  ],
  [
    command('Wrap in an element', 'wrap', ['Shift+W'], () => wrap(...WRAPPERS), canChangeRun),
    command('Wrap in a condition', 'condition', ['Shift+C'], () => wrap(CONDITION), canChangeRun),
    command('Wrap in a loop', 'loop', ['Shift+L'], () => wrap(LOOP), canChangeRun),
  ],
  [
    command('Extract to module…', 'module', ['Shift+E'], showDialog('extract'), canChangeRun),
    command('Open its file', 'external', ['Shift+O'], openSelected, () => selected()?.leadsTo !== undefined),
  ],
];

export function runShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.isComposing || state.drag || document.querySelector('dialog[open]')) return;
  const target = event.target instanceof Element ? event.target : undefined;
  // In a panel of controls, Delete is not meant for the page.
  const isInPanel = target?.closest('[data-own-keys]');
  const found = [...GENERAL, ...(isInPanel ? [] : ON_SELECTION.flat())].find(({ keys }) =>
    keys.some((key) => isPressed(key, event)),
  );
  if (!found?.isAvailable()) return;
  // A list of options and a search box hold no text that is worth an undo of its own.
  const isForFile = (found.run === undo || found.run === redo) && target?.matches('select, [type="search"]');
  if (isTyping(event) && !found.worksWhileTyping && !isForFile) return;
  event.preventDefault();
  found.run();
}

export function showSelectionMenu(at: Parameters<typeof showMenu>[1]): void {
  const run = selectedRun();
  if (run.length === 0) return;
  const items = ON_SELECTION.flatMap((group, groupIndex) =>
    group.map(({ label, icon, keys, run, isAvailable, isFutile }, index) => ({
      label,
      icon,
      run,
      hint: shownKeys(keys[0]),
      disabled: !isAvailable() || isFutile?.(),
      startsGroup: groupIndex > 0 && index === 0,
    })),
  );
  showMenu(run.map(labelOf).join(', '), at, items);
}

export function shortcutGroups(): { title: string; shortcuts: { label: string; keys: string }[] }[] {
  const listed = (commands: Command[]) => commands.map(({ label, keys }) => ({ label, keys: shownKeys(keys[0]) }));
  const selecting = [
    { label: 'Select the previous or next', keys: '↑ ↓' },
    { label: 'Fold or unfold', keys: '← →' },
    { label: 'Select a run of siblings', keys: `${shownKeys('Shift+ArrowUp')} ↓` },
    { label: 'Open the menu', keys: shownKeys('Shift+F10') },
    { label: 'Back from the palette or the inspector', keys: 'Esc' },
    { label: 'Edit its text, or else open its file', keys: 'Enter' },
  ];
  return [
    { title: 'Anywhere', shortcuts: listed(GENERAL) },
    { title: 'Outline and canvas', shortcuts: selecting },
    { title: 'With a selection', shortcuts: listed(ON_SELECTION.flat()) },
  ];
}
