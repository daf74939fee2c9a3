// A folder of texts by key, which any number of processes may share. Nothing here may fail a caller: an entry that
// cannot be read is a miss, and one that cannot be written is forgotten. Each starts with a checksum, so that one which
// is damaged, cut short, or being written just now is a miss too. That is why no lock or rename is needed.

import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../diagnostics/outcome.ts';
import { disk, stat } from './disk.ts';
import { sha256 } from './recording.ts';

const MOST_BYTES = 64 * 2 ** 20;
/** What the smallest file takes on most disks. */
const BLOCK = 4096;
/** The share of the limit that is freed, and that a process may write before it looks at the folder's size again. */
const SLACK = 0.2;
/** Watchers such as nodemon restart an app when a `.json` file appears. */
const ENDING = '.vengeance';
/** The folder may hold the user's own files too. */
const ENTRY_NAME = /^[0-9a-f]{64}\.vengeance$/;

export class CacheFolder {
  readonly #folder: string;
  readonly #mostBytes: number;
  #untilPruning = 0;

  constructor(folder: string, mostBytes = MOST_BYTES) {
    this.#folder = folder;
    this.#mostBytes = mostBytes;
  }

  /** `key` is a SHA-256 hash, in hex. */
  read(key: string): string | undefined {
    const file = path.join(this.#folder, key + ENDING);
    const stored = ignoringFailure(() => disk.read(file)?.toString());
    const text = stored?.slice(stored.indexOf('\n') + 1);
    if (text === undefined || !stored?.startsWith(`${sha256(key + text)}\n`)) return undefined;
    // The time tells pruning which entries are still in use.
    ignoringFailure(() => fs.utimesSync(file, new Date(), new Date()));
    return text;
  }

  write(key: string, text: string): void {
    const bytes = Buffer.from(`${sha256(key + text)}\n${text}`);
    if (bytes.length > this.#mostBytes * SLACK) return;
    ignoringFailure(() => {
      // Git, and tools that scan a project as Tailwind does, are to pass over a folder that is all ours.
      if (fs.mkdirSync(this.#folder, { recursive: true }))
        fs.writeFileSync(path.join(this.#folder, '.gitignore'), '*\n');
      this.#untilPruning -= onDisk(bytes.length);
      if (this.#untilPruning < 0) this.#prune(bytes.length);
      fs.writeFileSync(path.join(this.#folder, key + ENDING), bytes);
    });
  }

  /** Removes the entries that have gone unused for longest. */
  #prune(comingBytes: number): void {
    this.#untilPruning = this.#mostBytes * SLACK - onDisk(comingBytes);
    const names = fs.readdirSync(this.#folder).filter((name) => ENTRY_NAME.test(name));
    const entries = names.flatMap((name) => {
      const file = path.join(this.#folder, name);
      const stats = stat(file);
      return stats?.isFile() ? [{ file, size: onDisk(stats.size), usedAt: stats.mtimeMs }] : [];
    });
    let room = this.#mostBytes * (1 - SLACK);
    for (const { file, size } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
      room -= size;
      if (room < 0) fs.rmSync(file, { force: true });
    }
  }
}

function onDisk(bytes: number): number {
  return Math.ceil(bytes / BLOCK) * BLOCK;
}

function ignoringFailure<T>(action: () => T): T | undefined {
  return attempt(action).value;
}
