import { styleText } from 'node:util';
import { printable } from '../diagnostics/code-frame.ts';

type TextStyle = 'bold' | 'dim' | 'red' | 'yellow' | 'green' | 'cyan';

/** Styles stay apart from text until it is written, so that the only escape codes that get out are ours. */
export type StyledText = string | { readonly style: TextStyle; readonly text: string };

export const paint = (style: TextStyle, text: string): StyledText => ({ style, text });

const CLEAR_LINE = '\r\u001b[K';
let showsStatus = false;

class Channel {
  readonly #stream: NodeJS.WriteStream;
  /** Whether it takes escape codes. */
  readonly isTerminal: boolean;

  constructor(stream: NodeJS.WriteStream) {
    this.#stream = stream;
    this.isTerminal = stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  /** Text for people. Control characters are replaced. */
  write(...parts: readonly StyledText[]): void {
    const coloured = this.isTerminal && !process.env.NO_COLOR;
    const shown = parts.map((part) => {
      const text = printable((typeof part === 'string' ? part : part.text).replaceAll('\r\n', '\n'));
      return coloured && typeof part !== 'string' ? styleText(part.style, text, { validateStream: false }) : text;
    });
    this.#send(shown.join(''));
  }

  line(...parts: readonly StyledText[]): void {
    this.write(...parts, '\n');
  }

  /** A document, such as HTML. A file or a pipe gets it exactly. */
  document(text: string): void {
    if (this.#stream.isTTY) this.line(text);
    else this.#send(text);
  }

  json(value: unknown): void {
    // `stringify` leaves DEL and the C1 controls as they are, and some terminals obey those.
    const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.#send(`${JSON.stringify(value, null, 2).replace(/[\u007f-\u009f]/g, escaped)}\n`);
  }

  #send(text: string): void {
    showStatus('');
    this.#stream.write(text);
  }
}

/** For a command's result. */
export const stdout = new Channel(process.stdout);
/** For errors, warnings and progress. */
export const stderr = new Channel(process.stderr);

/** One line on a terminal, which the next status or any other output replaces. */
export function showStatus(text: string): void {
  if (!showsStatus && text === '') return;
  const line = printable(text).replace(/\s/g, ' ');
  process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  showsStatus = text !== '';
}

let failure: Error | undefined;

/** A reader that leaves early, as `head` does, is no error: the work goes on, and decides the exit code. */
export function watchOutput(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') failure ??= error;
  });
  // There is nowhere left to report this one.
  process.stderr.on('error', () => {});
}

/** Waits until all is written. Rejects if the result could not be, as on a full disk. */
export async function finishOutput(): Promise<void> {
  showStatus('');
  for (const stream of [process.stdout, process.stderr]) await new Promise((done) => stream.write('', done));
  // A stream reports its error after the callbacks of its writes.
  await new Promise(setImmediate);
  if (failure) throw failure;
}
