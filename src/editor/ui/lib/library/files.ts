import type { Saved } from '../../../protocol/api.ts';
import type { EditorProblem, FileEntry } from '../../../protocol/files.ts';
import { flushTyping, inTurn } from '../document.ts';
import { showMenu } from '../menu.ts';
import { arriveAt, followAddress, homeOf, SCREENS } from '../navigation.ts';
import { call, notify, problemOf } from '../session.ts';
import { state } from '../state.ts';

export type FileAction = 'rename' | 'duplicate' | 'remove';

export function offerActions(button: Element, file: FileEntry, ask: (action: FileAction) => void): void {
  const [isLocked, isPartial] = [file.readOnly !== undefined, file.kind === 'partial'];
  showMenu(file.name, button, [
    { label: 'Rename…', icon: 'edit', disabled: isLocked || isPartial, run: () => ask('rename') },
    { label: 'Duplicate…', icon: 'copy', disabled: isPartial, run: () => ask('duplicate') },
    { label: 'Delete…', icon: 'trash', disabled: isLocked, startsGroup: true, run: () => ask('remove') },
  ]);
}

/** Gives the reason if it is refused. */
export function actOn(file: FileEntry, action: FileAction, name: string): Promise<EditorProblem | undefined> {
  flushTyping();
  const isShown = state.featured === file.id || state.document?.file.id === file.id;
  return inTurn(async () => {
    let saved: Saved;
    try {
      saved = await call(action, { file: file.id, name });
    } catch (error) {
      return problemOf(error);
    }
    state.history = saved.history;
    const done = { rename: `is now \`${name}\``, duplicate: `is copied to \`${name}\``, remove: 'is deleted' }[action];
    notify(`\`${file.name}\` ${done}.`, 'success');
    if (saved.document && (action === 'duplicate' || state.document)) arriveAt(saved.document);
    else if (isShown) {
      const home = SCREENS.find(({ value }) => value === homeOf(file))?.hash;
      history.replaceState(null, '', saved.document ? `${home}/${saved.document.file.id}` : home);
      void followAddress();
    }
    return undefined;
  });
}
