import type { OpenDocument } from '../../../protocol/api.ts';
import { editQuietly } from '../inspector/edits.ts';
import type { ControlSetting } from '../inspector/setting.ts';
import { askForTab } from './reveal.ts';
import { editOf, type Tab, tabsOf } from './tabs.ts';

export const keyOfTab = ({ file }: OpenDocument, { id }: Tab): string => `${file.id} code ${id}`;

/** The text of one tab of the code pane. A fence that has gone from the file is empty. */
export function settingOf(document: OpenDocument, tab: Tab): ControlSetting<string> {
  return {
    key: keyOfTab(document, tab),
    label: `${tab.label} code`,
    value: tabsOf(document).find(({ id }) => id === tab.id)?.text ?? '',
    save: (text, typing) => editQuietly([editOf(tab, text)], typing),
    again: (now) => settingOf(now, tab),
    reveal: () => askForTab(tab),
  };
}
