import fs from 'node:fs';
import path from 'node:path';
import { FILES } from './site.mjs';

/** Changes the site's files as editors and deploys do. Every change leaves one file in a bad state, or mends it. */
export class Edits {
  count = 0;
  #root;
  #seed;
  #mend;

  constructor(root, seed) {
    this.#root = root;
    this.#seed = seed;
    this.saveAll();
  }

  /** Gives the version that all files now have. */
  saveAll() {
    this.#mend?.();
    this.#mend = undefined;
    const version = ++this.count;
    for (const [name, textAt] of Object.entries(FILES)) {
      fs.mkdirSync(path.dirname(path.join(this.#root, name)), { recursive: true });
      fs.writeFileSync(path.join(this.#root, name), textAt(version));
    }
    return version;
  }

  next() {
    const mend = this.#mend;
    this.#mend = undefined;
    this.count++;
    if (mend) mend();
    else this.#change(this.#pick(Object.keys(FILES)));
  }

  #change(name) {
    const file = path.join(this.#root, name);
    const text = FILES[name](this.count);
    const save = () => fs.writeFileSync(file, text);
    const moveAway = (from) => {
      fs.renameSync(from, `${from}~`);
      return () => fs.renameSync(`${from}~`, from);
    };
    const ways = {
      save,
      saveByRenaming() {
        fs.writeFileSync(`${file}.tmp`, text);
        fs.renameSync(`${file}.tmp`, file);
      },
      writeHalf: () => {
        fs.writeFileSync(file, text.slice(0, this.#below(text.length)));
        return save;
      },
      remove() {
        fs.rmSync(file);
        return save;
      },
      rename: () => moveAway(file),
      renameFolder: () => moveAway(path.dirname(file)),
    };
    this.#mend = this.#pick([save, ways.writeHalf, ...Object.values(ways)])();
  }

  #below(limit) {
    this.#seed = (Math.imul(this.#seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#seed / 2 ** 32) * limit);
  }

  #pick(choices) {
    return choices[this.#below(choices.length)];
  }
}
