import path from 'node:path';
import { messageOf } from '../diagnostics/error.ts';
import { disk } from '../files/disk.ts';
import { realPath, realPathSoFar } from '../files/real-path.ts';
import { type Watcher, watchFolders } from '../files/watch.ts';
import type { Diagnostic } from '../language/types.ts';
import { projectFoldersFor } from './find-projects.ts';
import type { OpenText, Published } from './messages.ts';
import { type Launch, ProjectProcess } from './project-process.ts';

export interface ProjectSettings {
  /** The files that make a folder a project, whether or not they are there. */
  configFilesOf(folder: string): string[];
  /** Whether flags name the views or the modules of this folder. */
  hasFlags(folder: string): boolean;
  launchOf(folder: string): Launch;
}

/** How long a project may leave an edit unanswered, the first time. */
const PATIENCE_MS = 5000;

interface Project {
  readonly process: ProjectProcess;
  readonly watcher: Watcher;
  /** Why its config did not load. */
  failure?: string;
  /** Whether it has answered once, and so has loaded its config. */
  isReady?: boolean;
}

/** The projects of a workspace. Each starts when one of its files is opened, and again when its config changes. */
export class Projects {
  /** The folders that the user has opened. */
  trusted: readonly string[] = [];
  readonly #settings: ProjectSettings;
  readonly #publish: (published: Published) => void;
  readonly #running = new Map<string, Project>();
  readonly #texts = new Map<string, OpenText>();
  /** By project folder, and then by file. Projects may share a module root. */
  readonly #diagnostics = new Map<string, Map<string | undefined, readonly Diagnostic[]>>();
  #patience = PATIENCE_MS;

  constructor(settings: ProjectSettings, publish: (published: Published) => void) {
    this.#settings = settings;
    this.#publish = publish;
  }

  take(text: OpenText): void {
    if (text.text === undefined) this.#texts.delete(text.file);
    else this.#texts.set(text.file, text);
    for (const [folder, { process, isReady }] of this.#running) {
      if (isReady) this.#expectAnswer(folder, process.owns(text.file));
      process.take(text);
    }
    if (text.text !== undefined) void this.ownerOf(text.file);
  }

  /** A config that failed is tried again, since what it imports may have been mended. */
  saved(): void {
    for (const [folder, { process, failure }] of this.#running) {
      if (failure) this.#restart(folder);
      else process.saved();
    }
  }

  /** Starts the projects that it has to ask. */
  async ownerOf(file: string): Promise<ProjectProcess | undefined> {
    const { configFilesOf, hasFlags } = this.#settings;
    const isConfigured = (folder: string): boolean =>
      hasFlags(folder) || configFilesOf(folder).some((one) => disk.kind(one));
    const search = { trusted: [...this.trusted, ...this.trusted.map(realPath)], isConfigured };
    const near = [file, realPathSoFar(file)].flatMap((one) => projectFoldersFor(one, search)).map(realPath);
    // A module root may lie outside the folder of the project that uses it.
    const others = [...this.#running].flatMap(([folder, { failure }]) => (failure ? [] : folder));
    for (const folder of new Set([...near, ...others])) {
      const project = this.#running.get(folder) ?? this.#start(folder);
      try {
        const owns = await project.process.owns(file);
        project.isReady = true;
        if (owns) return project.process;
      } catch (error) {
        if (!project.process.isStopped) this.#noteFailure(folder, project, messageOf(error));
        if (near.includes(folder)) return undefined;
      }
    }
    return undefined;
  }

  /** Ends the projects that `isKept` does not want, and takes back what they have reported. */
  stop(isKept: (folder: string) => boolean = () => false): void {
    for (const folder of [...this.#running.keys()]) if (!isKept(folder)) this.#stop(folder);
  }

  #start(folder: string): Project {
    const process = new ProjectProcess(folder, this.#settings.launchOf(folder), {
      published: (published) => this.#merge(folder, published),
      // The next keystroke starts it again. To do so now could go on for ever.
      ended: (reason) => {
        this.#stop(folder);
        const message = `The process that compiles ${folder} has ended (${reason}). The next edit starts it again.`;
        this.#publish({ diagnostics: [{ severity: 'error', message }] });
      },
    });
    const watched = [...this.#settings.configFilesOf(folder), path.join(folder, 'package.json')];
    const project = { process, watcher: watchFolders(watched, () => this.#restart(folder)) };
    this.#running.set(folder, project);
    for (const text of this.#texts.values()) process.take(text);
    return project;
  }

  #stop(folder: string): void {
    const project = this.#running.get(folder);
    this.#running.delete(folder);
    project?.process.stop();
    project?.watcher.close();
    for (const file of [...(this.#diagnostics.get(folder)?.keys() ?? [])])
      this.#merge(folder, { file, diagnostics: [] });
  }

  #restart(folder: string): void {
    this.#stop(folder);
    for (const file of this.#texts.keys()) void this.ownerOf(file);
  }

  /**
   * A half-typed `shared` fence may loop for ever, and then only a new process can take the edit that mends it. The
   * limit doubles each time, so that a stylesheet which is merely slow gets to its end.
   */
  #expectAnswer(folder: string, answer: Promise<unknown>): void {
    const timer = setTimeout(() => {
      this.#patience *= 2;
      this.#restart(folder);
    }, this.#patience);
    const clear = (): void => clearTimeout(timer);
    answer.then(clear, clear);
  }

  #noteFailure(folder: string, project: Project, message: string): void {
    if (project.failure !== undefined) return;
    project.failure = message;
    const file = this.#settings.configFilesOf(folder).find((one) => disk.kind(one));
    const diagnostic = { severity: 'error', message } as const;
    if (file)
      this.#merge(folder, { file, diagnostics: [{ ...diagnostic, range: { file, line: 1, column: 1, length: 0 } }] });
    this.#merge(folder, { diagnostics: [diagnostic] });
  }

  #merge(folder: string, { file: compiled, version, diagnostics }: Published): void {
    const file = compiled && realPathSoFar(compiled);
    const own = this.#diagnostics.get(folder) ?? new Map();
    this.#diagnostics.set(folder, own);
    if (diagnostics.length > 0) own.set(file, diagnostics);
    else own.delete(file);
    const all = [...this.#diagnostics.values()].flatMap((ofProject) => ofProject.get(file) ?? []);
    const distinct = new Map(all.map((one) => [`${one.range?.line}:${one.range?.column} ${one.message}`, one]));
    this.#publish({ file, version, diagnostics: [...distinct.values()] });
  }
}
