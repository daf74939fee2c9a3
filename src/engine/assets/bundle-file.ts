import type { Bundle, StaticFile } from '../../assets/types.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Memo } from '../cache/memo.ts';
import type { Context } from '../context.ts';
import type { Language } from './tags.ts';

export interface BundleVersion {
  readonly bundle: Bundle;
  /** Of each style or script that it holds. */
  readonly hashes: ReadonlySet<string>;
  /** The images, fonts and other files that its code names. */
  readonly staticFiles: readonly StaticFile[];
}

/** A style or a script. A script `covers` the hash of each way of calling its module that it serves. */
export interface BundleMember {
  readonly hash: string;
  readonly covers?: readonly string[];
}

export function hashesOf({ hash, covers = [hash] }: BundleMember): readonly string[] {
  return covers;
}

export interface BundleRecipe<Member> {
  readonly path: string;
  readonly language: Language;
  /** The styles or scripts that it holds now. */
  members(inputs: Inputs): readonly Member[];
  join(members: readonly Member[]): Omit<BundleVersion, 'hashes'>;
}

/** How many versions of a file are kept, for pages that were sent just before an edit. */
export const VERSIONS_KEPT = 8;

/** One stylesheet or script that the site serves, kept up to date. */
export class BundleFile<Member extends BundleMember = BundleMember> {
  /** From the mount on: `vengeance.css`. */
  readonly path: string;
  readonly language: Language;
  /** The newest first. Dev keeps none: there a link's hash is not the file's, and the latest edit is what is wanted. */
  versions: readonly BundleVersion[] = [];
  readonly #memo: Memo<Bundle>;

  constructor({ path, language, members, join }: BundleRecipe<Member>, context: Context) {
    this.path = path;
    this.language = language;
    let last: { members: readonly Member[]; bundle: Bundle } | undefined;
    this.#memo = context.lastGoodMemo((inputs) => {
      const now = members(inputs);
      // Most edits change no member of this file, and joining is slow.
      if (last?.members.length === now.length && last.members.every((member, index) => member === now[index])) {
        return last.bundle;
      }
      const version = { ...join(now), hashes: new Set(now.flatMap(hashesOf)) };
      const others = this.versions.filter(({ bundle }) => bundle.hash !== version.bundle.hash);
      if (!context.settings.dev) this.versions = [version, ...others].slice(0, VERSIONS_KEPT);
      last = { members: now, bundle: version.bundle };
      return version.bundle;
    });
  }

  get(): Bundle {
    return this.#memo.get();
  }

  /** Joins it again if it has been asked for before, and a member has changed. */
  update(): void {
    if (this.versions.length > 0) this.#memo.refresh();
  }

  /** Gives a hash for as long as the members stay as they are. It checks the site only until it has a sound one. */
  hashKeeper(): () => string {
    let sound: string | undefined;
    return () => {
      sound ??= this.#memo.failure ? undefined : this.get().hash;
      return sound ?? this.get().hash;
    };
  }
}
