import { select } from '../document.ts';
import type { ControlSetting } from '../inspector/setting.ts';
import { open } from '../navigation.ts';
import { selectedNode } from '../nodes.ts';
import { state } from '../state.ts';
import { nodeKey, nodeWithKey } from './keys.ts';

const drawn = () => new Promise(requestAnimationFrame);

/** Gives what brings back the file, the selection and the panel in which a setting is being typed. */
export function rememberPlace({ reveal }: ControlSetting<unknown>): () => Promise<void> {
  const { document, tab } = state;
  const node = selectedNode();
  const key = node && nodeKey(node);
  return async () => {
    if (document && document.file.id !== state.document?.file.id) await open(document.file.id);
    if (document?.file.id !== state.document?.file.id) return;
    select((key && nodeWithKey(key)?.id) ?? null);
    if (reveal) reveal();
    else state.tab = tab;
    await drawn();
  };
}
