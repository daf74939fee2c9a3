/*
 * Diagnostics come in three steps. A keystroke gets those of its own file at once. When the typing pauses, the open files
 * are checked for types, and then the whole site is checked as `vengeance check` would, which the next keystroke stops.
 * What only the slow steps have found stays on show meanwhile, unless its line was edited, so that it does not flicker.
 */

import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../diagnostics/error.ts';
import { commonEnds } from '../../editor/edits/text/compare.ts';
import { isSame, joined } from '../../language/diagnostics.ts';
import type { LanguageService } from '../../language/service.ts';
import type { Diagnostic } from '../../language/types.ts';
import type { Published } from '../messages.ts';

const PAUSE_MS = 300;

/** What is known of a file that is open in the editor. */
interface OpenFile {
  readonly version: number | undefined;
  readonly lines: readonly string[];
  /** Undefined until the text has been checked. */
  quick: Diagnostic[] | undefined;
  ofTypes: Diagnostic[];
  ofSite: Diagnostic[];
}

export interface PublisherHooks {
  send(published: Published): void;
  /** Is called when a check of the whole site has ended. */
  onSettled(): void;
  readonly namesViews: boolean;
}

export class Publisher {
  readonly #service: LanguageService;
  readonly #hooks: PublisherHooks;
  readonly #open = new Map<string, OpenFile>();
  readonly #sent = new Map<string | undefined, readonly Diagnostic[]>();
  #pause: NodeJS.Timeout | undefined;
  /** A project of which no file was ever opened is not checked. */
  #isInUse = false;

  constructor(service: LanguageService, hooks: PublisherHooks) {
    this.#service = service;
    this.#hooks = hooks;
  }

  typed(file: string, text: string, version: number | undefined): void {
    const [before, lines] = [this.#open.get(file), text.split(/\r\n?|\n/)];
    const kept = (diagnostics: Diagnostic[] = []): Diagnostic[] =>
      onUneditedLines(diagnostics, before?.lines ?? [], lines);
    const open = { version, lines, quick: undefined, ofTypes: kept(before?.ofTypes), ofSite: kept(before?.ofSite) };
    this.#open.set(file, open);
    this.#isInUse = true;
    // Keystrokes that are already waiting come first, and only the last of them is checked.
    setTimeout(() => this.#open.get(file) === open && this.#checkQuickly(file, open));
    this.changed();
  }

  closed(file: string): void {
    this.#open.delete(file);
    this.changed();
  }

  /** Something has changed that any file may depend on. */
  changed(): void {
    clearTimeout(this.#pause);
    if (!this.#isInUse) return;
    const pause = setTimeout(() => {
      const stopped = new Error('A later change has started another check.');
      const checkpoint = (): void => {
        if (this.#pause !== pause) throw stopped;
      };
      this.#checkSlowly(checkpoint).catch((error) => error !== stopped && this.#fail(error));
    }, PAUSE_MS);
    this.#pause = pause;
  }

  #checkQuickly(file: string, open: OpenFile): void {
    const isNewText = open.quick === undefined;
    open.quick = this.#service.diagnose(file);
    this.#publish(file, joined(open.ofTypes, open.quick, open.ofSite), isNewText);
  }

  async #checkSlowly(checkpoint: () => void): Promise<void> {
    const failures: Diagnostic[] = [];
    // The file that was opened last is the likeliest to be looked at.
    for (const [file, open] of [...this.#open].reverse()) {
      await nextTurn();
      checkpoint();
      const found = this.#service.diagnoseTypes(file);
      open.ofTypes = found.filter(({ range }) => range?.file === file);
      failures.push(...found.filter(({ range }) => range?.file !== file));
      this.#checkQuickly(file, open);
    }
    const all = [...(await this.#service.diagnoseSite(checkpoint, this.#hooks.namesViews)), ...failures];
    checkpoint();
    for (const file of new Set([...all.map(({ range }) => range?.file), ...this.#sent.keys()])) {
      const [own, open] = [all.filter(({ range }) => range?.file === file), this.#open.get(file ?? '')];
      if (open) open.ofSite = own.filter((one) => !open.quick?.some((other) => isSame(one, other)));
      this.#publish(file, joined(open?.ofTypes ?? [], own));
    }
    this.#hooks.onSettled();
  }

  #publish(file: string | undefined, diagnostics: readonly Diagnostic[], evenIfSame = false): void {
    if (!evenIfSame && isDeepStrictEqual(diagnostics, this.#sent.get(file) ?? [])) return;
    if (diagnostics.length > 0) this.#sent.set(file, diagnostics);
    else this.#sent.delete(file);
    this.#hooks.send({ file, version: this.#open.get(file ?? '')?.version, diagnostics });
  }

  #fail(error: unknown): void {
    this.#publish(undefined, [{ severity: 'error', message: `The site could not be checked: ${messageOf(error)}` }]);
  }
}

/** Each moves with its line. */
function onUneditedLines(
  diagnostics: readonly Diagnostic[],
  before: readonly string[],
  after: readonly string[],
): Diagnostic[] {
  const [head, tail] = commonEnds(before, after);
  return diagnostics.flatMap((diagnostic) => {
    const { range } = diagnostic;
    if (!range || range.line <= head) return diagnostic;
    const line = range.line + after.length - before.length;
    return range.line > before.length - tail ? { ...diagnostic, range: { ...range, line } } : [];
  });
}
