// Rendering is synchronous, and esbuild's and PostCSS's plugins are not. So those tools run in a worker thread, and
// the calling thread sleeps on a shared counter until the worker has sent a message. A worker is started from the
// text of a function, which works from TypeScript source as well as from the build.

import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { checkDescriptors } from '../files/descriptors.ts';

/** The worker's end of the connection. */
export interface Channel<Request, Reply> {
  send(reply: Reply): void;
  listen(onRequest: (request: Request) => void): void;
  close(): void;
}

/** What a worker runs. Only its text gets there, so it may use nothing from outside itself. */
export type Serve<Setup, Request, Reply> = (
  require: NodeJS.Require,
  setup: Setup,
  channel: Channel<Request, Reply>,
) => void;

export interface WorkerOptions {
  /** By default the app's own. */
  readonly env?: NodeJS.ProcessEnv;
  /** Makes the error for a worker that has ended, or has not answered in time. */
  failure(reason: string, isLate: boolean): Error;
}

interface Ends {
  readonly port: MessagePort;
  /** Counts the worker's messages: a blocked thread gets no events, but can wait for this to change. */
  readonly sent: Int32Array;
}

/** A reply, or a worker's last message, with the error that ended it if there was one. */
type Envelope<Reply> = { readonly reply: Reply } | { readonly crash: string };

export const SILENCE_LIMIT = 60_000;

/** A worker thread whose replies are waited for synchronously. It does not keep the process alive. */
export class BlockingWorker<Setup, Request, Reply> {
  readonly #worker: Worker;
  readonly #ends: Ends;
  readonly #failure: WorkerOptions['failure'];
  #hasEnded = false;

  constructor(serve: Serve<Setup, Request, Reply>, setup: Setup, { env = process.env, failure }: WorkerOptions) {
    checkDescriptors();
    const { port1, port2 } = new MessageChannel();
    const sent = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    this.#ends = { port: port1, sent };
    this.#failure = failure;
    const code = `const data = require('node:worker_threads').workerData;
      (${serve})(require, data.setup, (${openChannel})(data))`;
    this.#worker = new Worker(code, {
      eval: true,
      workerData: { setup, port: port2, sent },
      transferList: [port2],
      env,
      // The app's own flags, such as a loader or `--input-type`, are not for this thread.
      execArgv: [],
    });
    const onEnd = (): void => {
      this.#hasEnded = true;
    };
    // With no listener, a crash of the worker would be a crash of the app.
    this.#worker.on('error', onEnd).on('exit', onEnd).unref();
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  send(request: Request): void {
    this.#ends.port.postMessage(request);
  }

  /** Blocks until the next reply, for at most `limit` milliseconds. */
  receive(limit = SILENCE_LIMIT): Reply {
    const { port, sent } = this.#ends;
    for (;;) {
      // Counted before looking, so that a message sent in between ends the wait at once.
      const count = Atomics.load(sent, 0);
      const envelope: Envelope<Reply> | undefined = receiveMessageOnPort(port)?.message;
      if (envelope && 'reply' in envelope) return envelope.reply;
      if (envelope) throw this.#failure(`Its thread has ended. ${envelope.crash}`.trim(), false);
      if (Atomics.wait(sent, 0, count, limit) === 'timed-out') {
        throw this.#failure(`No answer came in ${limit / 1000} s.`, true);
      }
    }
  }

  /** Ends the thread, whatever it is doing. */
  terminate(): void {
    this.#hasEnded = true;
    void this.#worker.terminate();
  }
}

/** Runs in the worker, from its text. */
function openChannel<Request, Reply>({ port, sent }: Ends): Channel<Request, Reply> {
  function post(envelope: Envelope<Reply>): void {
    port.postMessage(envelope);
    Atomics.add(sent, 0, 1);
    Atomics.notify(sent, 0);
  }
  // The thread that waits gets no events, and would learn of a crash here only from a long silence.
  let crash = '';
  process.on('uncaughtExceptionMonitor', (error) => {
    crash = String(error);
  });
  process.on('exit', () => post({ crash }));
  return {
    send: (reply) => post({ reply }),
    listen: (onRequest) => void port.on('message', onRequest),
    close: () => port.close(),
  };
}
