import type { Edit } from '../../protocol/api.ts';
import type { Content, WrittenValue } from '../../protocol/template.ts';
import { state, type Unsaved } from './state.ts';

let kept = 0;

/** Keeps edits where they can be read and copied. Of keystrokes in one control, the last has all the text. */
export function keepUnsaved(
  path: string,
  edits: readonly Edit[],
  reason: string,
  merge?: string,
  retry?: Unsaved['retry'],
): void {
  const key = merge === undefined ? String(++kept) : keyOfTyping(path, merge);
  const others = state.unsaved.filter((other) => other.key !== key);
  state.unsaved = [...others, { key, path, reason, text: edits.map(describe).join('\n'), retry }];
}

export const keyOfTyping = (path: string, merge: string): string => `${path} ${merge}`;

/** If it fails again, it is kept again. */
export function retryUnsaved({ key, retry }: Unsaved): void {
  discardUnsaved(key);
  retry?.();
}

export function discardUnsaved(key: string): void {
  state.unsaved = state.unsaved.filter((other) => other.key !== key);
}

function describe(edit: Edit): string {
  switch (edit.type) {
    case 'setSource':
    case 'setFence':
    case 'setDescription':
      return edit.text;
    case 'setContent':
      return written(edit.content);
    case 'setAttribute':
      return `${edit.name}: ${written(edit.value)}`;
    case 'setCode':
      return edit.code;
    case 'setStyle': {
      const rule = `${edit.selector} { ${edit.property}: ${edit.value ?? ''} }`;
      return edit.under ? `${edit.under} { ${rule} }` : rule;
    }
    case 'addField':
      return `Add the field ${[...edit.parent, edit.name].join('.')}`;
    case 'removeField':
    case 'moveField':
      return `${edit.type === 'moveField' ? 'Move' : 'Remove'} the field ${edit.path.join('.')}`;
    case 'renameField':
      return `Rename ${edit.path.join('.')} to ${edit.name}`;
    case 'setFieldType':
      return `${edit.path.join('.')}: ${edit.fieldType}${edit.list ? '[]' : ''}`;
    case 'setFieldOptional':
      return `Make ${edit.path.join('.')} ${edit.optional ? 'optional' : 'required'}`;
    case 'setKeyword':
      return `${edit.keyword} of ${edit.path.join('.')}: ${written({ literal: edit.value ?? '' })}`;
    case 'setDefault':
      return `$.${edit.name}: ${written({ literal: edit.value ?? '' })}`;
    case 'insert':
      return `Insert ${edit.node.name ?? edit.node.kind}`;
    case 'move':
    case 'duplicate':
    case 'remove':
    case 'wrap':
      return `${{ move: 'Move', duplicate: 'Duplicate', remove: 'Delete', wrap: 'Wrap' }[edit.type]} the selection`;
    default: {
      const { type, ...details } = edit;
      return `${type} ${JSON.stringify(details)}`;
    }
  }
}

function written(value: WrittenValue | Content | null): string {
  const [inner = ''] = Object.values(value ?? {});
  return typeof inner === 'string' ? inner : JSON.stringify(inner);
}
