import { focusOutline } from '../commands.ts';
import { go, jumpTo, SCREENS } from '../navigation.ts';
import { state } from '../state.ts';
import { iconOfFile } from './groups.ts';

interface Choice {
  readonly name: string;
  readonly description: string;
  readonly icon: string;
  readonly run: () => unknown;
}

/** What the quick switcher offers: views first, then the other files, the screens, and new files. */
export function switcherChoices(): Choice[] {
  const files = state.files.toSorted((a, b) => Number(b.kind === 'view') - Number(a.kind === 'view'));
  const kinds = [
    ['view', 'page'],
    ['layout', 'layout'],
    ['module', 'module'],
    ['model', 'model'],
  ] as const;
  return [
    ...files.map((file) => ({
      name: file.name,
      description: file.path,
      icon: iconOfFile(file),
      run: () => jumpTo(file.id).then(focusOutline),
    })),
    ...SCREENS.map(({ label, icon, value }) => ({
      name: `All ${label.toLowerCase()}`,
      description: '',
      icon,
      run: () => go(value),
    })),
    ...kinds.map(([dialog, noun]) => ({
      name: `New ${noun}`,
      description: '',
      icon: 'plus',
      run: () => Object.assign(state, { dialog }),
    })),
  ];
}
