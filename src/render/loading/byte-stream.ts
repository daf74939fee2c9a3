import type { PendingPage } from './pending.ts';
import { abortError } from './scope.ts';

/** A render as a web stream. Nothing is queued ahead of the reader, and one that stops reading is given up. */
export function byteStream(page: PendingPage | string): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  if (typeof page === 'string') {
    return new ReadableStream({
      start(controller) {
        if (page !== '') controller.enqueue(encoder.encode(page));
        controller.close();
      },
    });
  }
  return pulledFrom(page, encoder);
}

function pulledFrom(given: PendingPage, encoder: TextEncoder): ReadableStream<Uint8Array> {
  // Whoever keeps the stream after its end keeps nothing of the render.
  let page: PendingPage | undefined = given;
  let stalled: ReturnType<typeof setTimeout> | undefined;
  const { timeout } = page;

  function cancel(reason: unknown): void {
    clearTimeout(stalled);
    page?.cancel(reason ?? abortError('The reader has cancelled the stream.'));
    page = undefined;
  }

  function awaitReader(controller: ReadableStreamDefaultController): void {
    if (!Number.isFinite(timeout)) return;
    stalled = setTimeout(() => {
      const reason = abortError('The stream was not read within `renderTimeout`.');
      controller.error(reason);
      cancel(reason);
    }, timeout);
    Object(stalled).unref?.();
  }

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    clearTimeout(stalled);
    const chunk = await page?.next();
    if (!page) return;
    if (chunk) controller.enqueue(encoder.encode(chunk));
    if (!page.isDone) return awaitReader(controller);
    controller.close();
    page = undefined;
  }

  return new ReadableStream({ start: awaitReader, pull, cancel }, { highWaterMark: 0 });
}
