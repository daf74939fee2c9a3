import fs from 'node:fs';
import path from 'node:path';
import { FILES, fillers } from './site.mjs';

/** Well under the second for which a server that lets changes settle waits. */
const WRITING_MS = 200;

/** Changes the site's files as editors and deploys do. Every change leaves the site in a bad state, or mends it. */
export class Edits {
  count = 0;
  #root;
  #seed;
  #mend;
  #server;

  /** `server.settles` says that it waits for changes to settle, and `server.starve` uses up its file descriptors. */
  constructor(root, seed, server) {
    this.#server = server;
    this.#root = root;
    this.#seed = seed;
    if (server.settles) this.#write(fillers(25));
    this.saveAll();
  }

  /** Gives the version that all files now have. */
  saveAll() {
    this.#mend?.();
    this.#mend = undefined;
    const version = ++this.count;
    this.#write(Object.fromEntries(Object.entries(FILES).map(([name, textAt]) => [name, textAt(version)])));
    return version;
  }

  #write(files) {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(this.#root, name)), { recursive: true });
      fs.writeFileSync(path.join(this.#root, name), text);
    }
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
        if (!this.#server.settles) return save;
        const timer = setTimeout(save, WRITING_MS);
        return () => save(clearTimeout(timer));
      },
      deploy: () => void this.saveAll(),
      deployTheSame: () => {
        const texts = Object.keys(FILES).map((one) => [one, fs.readFileSync(path.join(this.#root, one))]);
        this.#write(Object.fromEntries(texts));
      },
      removeRelease: () => {
        const mends = ['views', 'modules'].map((folder) => moveAway(path.join(this.#root, folder)));
        return () => mends.map((mend) => mend());
      },
      saveWithNoDescriptors: () => {
        this.#server.starve(true);
        save();
        return () => this.#server.starve(false);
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
