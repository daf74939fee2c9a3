import { type ChildProcess, fork } from 'node:child_process';
import {
  createMessageConnection,
  IPCMessageReader,
  IPCMessageWriter,
  type MessageConnection,
} from 'vscode-languageserver/node';
import type { Caret } from '../language/types.ts';
import {
  type Answer,
  type Further,
  type OpenText,
  PUBLISH,
  type Published,
  type Question,
  TO_PROJECT,
} from './messages.ts';

/** How to start the process of a project. */
export interface Launch {
  readonly script: string;
  readonly args: readonly string[];
}

export interface ProcessListeners {
  published(published: Published): void;
  /** Is called if it ends without being stopped. */
  ended(reason: string): void;
}

/**
 * Each project is compiled in a process of its own. Its config's paths start at the working directory, a changed config
 * needs a fresh module cache, and the project's code may print, throw or exit without harm to the server.
 */
export class ProjectProcess {
  readonly #child: ChildProcess;
  readonly #connection: MessageConnection;
  #isStopped = false;

  constructor(folder: string, { script, args }: Launch, { published, ended }: ProcessListeners) {
    // The server's standard output carries the protocol, so all that the project prints goes to standard error.
    this.#child = fork(script, args, { cwd: folder, stdio: ['ignore', 2, 2, 'ipc'], execArgv: [] });
    this.#connection = createMessageConnection(new IPCMessageReader(this.#child), new IPCMessageWriter(this.#child));
    this.#connection.onNotification(PUBLISH, published);
    this.#connection.listen();
    const end = (reason: string): void => {
      if (this.#isStopped) return;
      this.stop();
      ended(reason);
    };
    this.#child.on('error', ({ message }) => end(message));
    this.#child.on('exit', (code, signal) => end(signal ? `signal ${signal}` : `exit code ${code}`));
  }

  get isStopped(): boolean {
    return this.#isStopped;
  }

  async owns(file: string): Promise<boolean> {
    return this.#connection.sendRequest(TO_PROJECT.owns, file);
  }

  async ask<Name extends Question>(
    name: Name,
    file: string,
    caret: Caret,
    further: Further<Name>,
  ): Promise<Answer<Name>> {
    return this.#connection.sendRequest(TO_PROJECT.ask, name, file, caret, further);
  }

  take(text: OpenText): void {
    this.#tell(TO_PROJECT.text, text);
  }

  saved(): void {
    this.#tell(TO_PROJECT.saved, {});
  }

  /** Requests that are still open fail. */
  stop(): void {
    this.#isStopped = true;
    this.#connection.dispose();
    // It has nothing to save, and the project's code may be in a loop, or have caught a milder signal.
    this.#child.kill('SIGKILL');
  }

  /** A process that has just ended is dealt with when its `exit` comes. */
  #tell(method: string, message: object): void {
    if (this.#child.connected && !this.#isStopped) this.#connection.sendNotification(method, message).catch(() => {});
  }
}
