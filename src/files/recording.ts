import { createHash } from 'node:crypto';
import type { EntryKind, Files, FolderEntry } from './disk.ts';
import { realPath } from './real-path.ts';

/** A question that was put to the disk, and a short form of what it said. It can be stored as JSON. */
export type DiskAnswer = readonly [question: DiskQuestion, path: string, digest: string];
type DiskQuestion = 'kind' | 'size' | 'read' | 'list' | 'realPath';

/** Passes each question on and notes the answer, so that a result can later be told to be still right. */
export class Recording implements Files {
  readonly #files: Files;
  readonly #answers = new Map<string, DiskAnswer>();

  constructor(files: Files) {
    this.#files = files;
  }

  /** In the order in which they were asked for. */
  get answers(): DiskAnswer[] {
    return [...this.#answers.values()];
  }

  kind(path: string): EntryKind | undefined {
    return this.#note('kind', path, this.#files.kind(path));
  }

  size(path: string): number | undefined {
    return this.#note('size', path, this.#files.size(path));
  }

  read(path: string): Buffer | undefined {
    return this.#note('read', path, this.#files.read(path));
  }

  list(path: string): FolderEntry[] {
    return this.#note('list', path, this.#files.list(path));
  }

  /** For a tool that follows links by itself, so that a link which leads elsewhere is seen. */
  realPath(path: string): string {
    return this.#note('realPath', path, realPath(path));
  }

  /** Two different answers to one question are both kept, so a result that saw a file change never holds. */
  #note<T extends Said>(question: DiskAnswer[0], path: string, said: T): T {
    const answer = [question, path, digestOf(said)] as const;
    this.#answers.set(answer.join('\0'), answer);
    return said;
  }
}

type Said = ReturnType<Files[keyof Files]> | string;

/** Asks each question again, and stops at the first other answer: what came after it may no longer be asked. */
export function stillHold(answers: readonly DiskAnswer[], files: Files): boolean {
  return answers.every(
    ([question, path, digest]) => digestOf(question === 'realPath' ? realPath(path) : files[question](path)) === digest,
  );
}

function digestOf(said: Said): string {
  if (typeof said !== 'object') return String(said ?? '');
  return sha256(Buffer.isBuffer(said) ? said : JSON.stringify(said));
}

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}
