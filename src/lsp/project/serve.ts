import path from 'node:path';
import {
  createMessageConnection,
  IPCMessageReader,
  IPCMessageWriter,
  LSPErrorCodes,
  ResponseError,
} from 'vscode-languageserver/node';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Engine } from '../../engine/engine.ts';
import { isInside } from '../../files/paths.ts';
import { realPathSoFar } from '../../files/real-path.ts';
import { type Watcher, watchFolders } from '../../files/watch.ts';
import { LanguageService } from '../../language/service.ts';
import type { Caret } from '../../language/types.ts';
import { type OpenText, PUBLISH, type Published, type Question, TO_PROJECT } from '../messages.ts';
import { Publisher } from './publisher.ts';

export interface OpenedProject {
  /** It is in dev, and checks for edits only when it is given drafts. */
  readonly engine: Engine;
  readonly namesViews: boolean;
}

/** Answers the server from the process of one project, whose folder is the working directory. */
export function serveProject(opening: Promise<OpenedProject>): void {
  const connection = createMessageConnection(new IPCMessageReader(process), new IPCMessageWriter(process));
  const session = opening.then(
    (project) => new Session(project, (published) => void connection.sendNotification(PUBLISH, published)),
  );
  const answer = (action: (session: Session) => unknown): Promise<unknown> =>
    session.then(action).catch(asResponseError);
  // A config that does not load is reported in the answer to `owns`.
  const tell = (action: (session: Session) => void): Promise<void> => session.then(action, () => {});
  tell(() => {});
  connection.onRequest(TO_PROJECT.owns, (file: string) => answer((one) => one.owns(file)));
  connection.onRequest(TO_PROJECT.ask, (name: Question, file: string, caret: Caret, further: unknown[]) =>
    answer((one) => one.ask(name, file, caret, further)),
  );
  connection.onNotification(TO_PROJECT.text, (text: OpenText) => tell((one) => one.take(text)));
  connection.onNotification(TO_PROJECT.saved, () => tell((one) => one.changed()));
  connection.listen();
}

function asResponseError(error: unknown): never {
  if (!(error instanceof VengeanceError)) throw error;
  const { message, fix = '' } = VengeanceError.problemOf(error);
  throw new ResponseError(LSPErrorCodes.RequestFailed, `${message} ${fix}`.trim());
}

class Session {
  readonly #engine: Engine;
  readonly #service: LanguageService;
  readonly #publisher: Publisher;
  readonly #drafts = new Map<string, Buffer>();
  #watching: { paths: string; watcher: Watcher } | undefined;

  constructor({ engine, namesViews }: OpenedProject, send: (published: Published) => void) {
    this.#engine = engine;
    this.#service = new LanguageService(engine, process.cwd());
    this.#publisher = new Publisher(this.#service, { send, namesViews, onSettled: () => this.#watch() });
    this.#watch();
  }

  owns(file: string): boolean {
    return this.#service.owns(this.#asCompiled(file));
  }

  ask(name: Question, file: string, caret: Caret, further: unknown[]): unknown {
    this.#refresh();
    return Reflect.apply(this.#service[name], this.#service, [this.#asCompiled(file), caret, ...further]) ?? null;
  }

  take({ file: opened, text, version }: OpenText): void {
    const file = this.#asCompiled(opened);
    if (text === undefined) this.#drafts.delete(file);
    else this.#drafts.set(file, Buffer.from(text));
    this.#refresh();
    if (text === undefined) this.#publisher.closed(file);
    else if (this.#service.owns(file)) this.#publisher.typed(file, text, version);
    else if (this.#engine.filesRead().includes(file)) this.#publisher.changed();
  }

  changed(): void {
    this.#refresh();
    this.#service.filesChanged();
    this.#publisher.changed();
  }

  #refresh(): void {
    this.#engine.setDrafts(new Map(this.#drafts));
  }

  get #folders(): string[] {
    const { index } = this.#service;
    return [...index.roots, ...index.site.context.parse.viewFolders];
  }

  /** An editor may have reached a file through a link, or with the links followed. The engine knows one of its paths. */
  #asCompiled(file: string): string {
    if (this.#folders.some((folder) => isInside(folder, file))) return file;
    const real = realPathSoFar(file);
    const folder = this.#folders.find((one) => isInside(realPathSoFar(one), real));
    return folder === undefined ? real : path.join(folder, path.relative(realPathSoFar(folder), real));
  }

  /** Beside the site's folders, this watches what was read elsewhere, such as a file of the app that a script imports. */
  #watch(): void {
    const folders = this.#folders;
    const isOuter = (file: string): boolean =>
      !file.split(path.sep).includes('node_modules') && !folders.some((folder) => isInside(folder, file));
    const paths = [...folders, ...this.#engine.filesRead().filter(isOuter)];
    if (this.#watching?.paths === paths.join('\0')) return;
    this.#watching?.watcher.close();
    this.#watching = { paths: paths.join('\0'), watcher: watchFolders(paths, () => this.changed()) };
  }
}
