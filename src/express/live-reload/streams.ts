import type { Server, Socket } from 'node:net';
import type { Response } from '../types.ts';

const CHECK_MS = 200;

/** Server-sent events: each listener is told the state of its topic at once, and then whenever it differs. */
export class Streams {
  readonly #stateOf: (topic: string) => unknown;
  readonly #listeners = new Map<Response, { readonly topic: string; told: string }>();
  #timer: NodeJS.Timeout | undefined;

  constructor(stateOf: (topic: string) => unknown) {
    this.#stateOf = stateOf;
  }

  open(topic: string, res: Response): void {
    // `no-transform` keeps compression middleware from holding events back.
    res.writeHead(200, {
      'Content-Type': 'text/event-stream',
      'Cache-Control': 'no-store, no-transform',
      'X-Accel-Buffering': 'no',
      Connection: 'close',
    });
    res.write('retry: 500\n\n');
    res.on('close', () => this.#listeners.delete(res));
    this.#listeners.set(res, { topic, told: '' });
    this.#check();
  }

  close(): void {
    for (const res of this.#listeners.keys()) res.end();
    this.#listeners.clear();
  }

  #check(): void {
    const started = performance.now();
    const states = new Map<string, string>();
    for (const [res, listener] of this.#listeners) {
      // `server.close()` waits for open responses.
      if ((res.socket as (Socket & { server?: Server }) | null)?.server?.listening === false) {
        this.#listeners.delete(res);
        res.end();
        continue;
      }
      const state = states.get(listener.topic) ?? JSON.stringify(this.#stateOf(listener.topic));
      states.set(listener.topic, state);
      if (state !== listener.told) res.write(`data: ${state}\n\n`);
      listener.told = state;
    }
    clearTimeout(this.#timer);
    // On a large site, checking takes no more than a fifth of the time, but for the odd compile.
    const pause = Math.min(Math.max(CHECK_MS, 4 * (performance.now() - started)), 5 * CHECK_MS);
    if (this.#listeners.size > 0) this.#timer = setTimeout(() => this.#check(), pause).unref();
  }
}
