// Ties a render that has to wait to its response: it ends when the visitor leaves, and a stream goes out as it is read.

import type { PendingPage } from '../render/loading/pending.ts';
import { abortError } from '../render/loading/scope.ts';
import type { Request, Response } from './types.ts';

export type Callback = (error: unknown, html?: string) => void;

/** A reader has `renderTimeout` to take this many bytes. */
const SLICE = 64 * 1024;

/** Who waits for a render. */
export interface Waiter {
  /** It is absent where no request is known. */
  readonly res: Response | undefined;
  /** Whether the HTML becomes the answer, and is not given to a callback of the app's. */
  readonly isAnswer: boolean;
}

/** Gives `done` the HTML or the error, as Express expects of an engine. Only the page of a stream that has begun is kept from it. */
export function awaitPage(page: PendingPage, { res, isAnswer }: Waiter, done: Callback): void {
  const { next }: Partial<Request> = res?.req ?? {};
  const hasLeft = res && !page.isEmail ? cancelOnLeaving(page, res) : () => false;
  const onPage = (html: string) => (page.isDone || !res ? done(null, html) : stream(page, html, res));
  // An error handler could tell the visitor nothing, and would log each one who leaves as a failure.
  const onFailure = (error: unknown) => (isAnswer && hasLeft() ? undefined : done(error));
  page
    .next()
    .then(onPage, onFailure)
    .catch((error: unknown) => {
      // Sending has failed, as it does when a time-out middleware has answered meanwhile.
      page.cancel(error);
      if (!next) throw error;
      next(error);
    });
}

/** Gives a function that tells whether the visitor has left. A render may outlast an answer that was sent whole. */
function cancelOnLeaving(page: PendingPage, res: Response): () => boolean {
  let hasLeft = false;
  const onClose = (): void => {
    hasLeft = !res.writableEnded;
    if (hasLeft) page.cancel(abortError('The visitor has left.'));
  };
  if (res.destroyed) onClose();
  else res.once('close', onClose);
  return () => hasLeft;
}

async function stream(page: PendingPage, first: string, res: Response): Promise<void> {
  if (!res.hasHeader('Content-Type')) res.setHeader('Content-Type', 'text/html; charset=utf-8');
  res.setHeader('X-Accel-Buffering', 'no');
  res.removeHeader('Content-Length');
  const writer = new Writer(res, page.timeout);
  try {
    if (res.req.method !== 'HEAD') await writer.write(first);
    while (res.req.method !== 'HEAD' && !page.isDone) await writer.write(await page.next());
    writer.end();
  } catch (error) {
    if (!res.destroyed) throw error;
  } finally {
    page.cancel(abortError('The response has ended.'));
  }
}

/** Writes no faster than the visitor reads, and gives up a visitor who has stopped. */
class Writer {
  readonly #res: Response;
  readonly #timeout: number;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #resume: (() => void) | undefined;

  constructor(res: Response, timeout: number) {
    this.#res = res;
    this.#timeout = timeout;
    // `compression` hands a listener for `drain` on to its own stream, from which it can't be removed.
    for (const event of ['drain', 'close']) res.on(event, () => this.#resume?.());
    res.on('close', () => clearTimeout(this.#timer));
  }

  async write(chunk: string): Promise<void> {
    const res = this.#res;
    const bytes = new TextEncoder().encode(chunk);
    for (let start = 0; start < bytes.length && !res.destroyed; start += SLICE) {
      const hasRoom = res.write(bytes.subarray(start, start + SLICE));
      res.flush?.();
      if (hasRoom) continue;
      this.#limitWaiting();
      await new Promise<void>((resolve) => {
        this.#resume = resolve;
      });
      clearTimeout(this.#timer);
    }
  }

  end(): void {
    if (this.#res.destroyed) return;
    this.#limitWaiting();
    this.#res.end();
  }

  #limitWaiting(): void {
    if (Number.isFinite(this.#timeout)) this.#timer = setTimeout(() => this.#res.destroy(), this.#timeout);
  }
}
