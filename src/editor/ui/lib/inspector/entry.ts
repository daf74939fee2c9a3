import { controlFor } from '../drafts/control.ts';
import type { DraftView } from '../drafts/draft.ts';
import { completed, suggestionsFor } from './completion.ts';
import type { Suggestion, TextSetting } from './setting.ts';

type Control = HTMLInputElement | HTMLTextAreaElement;

/** What `m.inspector.entry` shows. */
export interface EntryView extends DraftView<string> {
  suggestions: Suggestion[];
  /** The suggestion that Enter takes, or -1. */
  active: number;
  /** Where the list stands in the window. */
  place: Record<string, string | undefined>;
}

const LIST = { width: 264, height: 232, gap: 4 };

function placeUnder(control: Element): EntryView['place'] {
  const box = control.getBoundingClientRect();
  const width = Math.max(box.width, LIST.width);
  const left = `${Math.min(box.left, innerWidth - width - 12)}px`;
  const fitsBelow = box.bottom + LIST.height < innerHeight;
  const edge = fitsBelow ? { top: `${box.bottom + LIST.gap}px` } : { bottom: `${innerHeight - box.top + LIST.gap}px` };
  return { left, width: `${width}px`, ...edge };
}

/** The handlers of a text control with suggestions. */
export function createEntry(element: Element, view: EntryView, current: () => TextSetting, confirmed: () => void) {
  const tie = controlFor(element, view);
  /** Where the last keystroke left the caret. None until there is one. */
  let caret: number | null = null;

  const report = (isSaved: boolean): unknown => isSaved && confirmed();

  function suggest(control: Control): void {
    view.suggestions = suggestionsFor(current(), control.value, caret);
    view.active = -1;
    view.place = placeUnder(control);
  }

  function close(): void {
    view.suggestions = [];
    view.active = -1;
    caret = null;
  }

  function choose(suggestion: Suggestion): void {
    tie.draft.set(completed(current(), view.value, caret, suggestion)).then(report);
    close();
  }

  function arrow(event: KeyboardEvent, control: Control, direction: number): void {
    const setting = current();
    const by = direction * (event.shiftKey ? 10 : 1);
    const at = control.selectionStart ?? 0;
    const stepped = view.active < 0 && !event.altKey ? setting.step?.(control.value, by, at) : undefined;
    if (stepped !== undefined) {
      close();
      tie.draft.type(stepped);
      control.value = stepped;
      control.setSelectionRange(at, at);
    } else if (setting.type && setting.type !== 'text' && view.suggestions.length === 0) return;
    else {
      if (view.suggestions.length === 0) suggest(control);
      const count = view.suggestions.length;
      const isWrapping = direction > 0 && view.active <= 0;
      if (count > 0) view.active = isWrapping ? count - 1 : (view.active - direction) % count;
    }
    event.preventDefault();
  }

  return {
    control: tie,
    choose,
    click: ({ target }: Event): void => suggest(target as Control),
    input({ target }: Event): void {
      const control = target as Control;
      // A date that is half typed has no value yet.
      if (control.validity.badInput) return;
      caret = control.selectionStart;
      // Text that is empty, or ends in a space, is about to be typed on. Saving it could change its form in the file.
      const [{ value }, { waits }] = [control, current()];
      const isUnfinished =
        !/[\S\n]$/.test(value) || !value.trim() || (typeof waits === 'function' ? waits(value) : waits);
      tie.draft.type(value, isUnfinished ? 'confirmed' : 'paused');
      suggest(control);
    },
    blur(): void {
      close();
      tie.draft.commit();
    },
    keydown(event: KeyboardEvent): void {
      const control = event.target as Control;
      const chosen = view.suggestions[view.active];
      if (event.isComposing || control.matches('button')) return;
      if (event.key === 'ArrowUp' || event.key === 'ArrowDown') arrow(event, control, event.key === 'ArrowUp' ? 1 : -1);
      if (event.key === 'Escape' && (view.suggestions.length > 0 || tie.draft.discard())) {
        event.preventDefault();
        close();
      }
      if (event.key !== 'Enter' || (!chosen && current().type === 'lines' && (event.shiftKey || !current().waits)))
        return;
      event.preventDefault();
      if (chosen) choose(chosen);
      else if (view.value !== current().value) tie.draft.confirm().then(report);
      else tie.draft.commit();
      close();
    },
    /** Keeps an open list at its control, until what it gives is called. */
    keepList(control: Control): () => void {
      const move = (): void => {
        view.place = placeUnder(control);
      };
      addEventListener('scroll', move, true);
      return () => removeEventListener('scroll', move, true);
    },
  };
}
