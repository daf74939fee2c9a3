/*
 * Resolving decides which modules a command will install, and downloads them into memory. It begins with the modules
 * that the user asked for, and each one that is fetched adds requests for those it needs: from its own source if that
 * holds them, or else from the source that its Dependencies section names. A project holds one version of a module, so
 * a second request for a name must agree with the first, and with the lockfile. `plan.ts` then works out the changes to
 * the disk, and `transaction.ts` makes them.
 */

import { findPackage } from '../assets/tracking.ts';
import { describe, VengeanceError } from '../diagnostics/error.ts';
import { disk } from '../files/disk.ts';
import { findModule } from '../modules/find.ts';
import { formatSource, placeOf, revisionOf, type Source } from '../modules/source.ts';
import { hasChecksum, sha256 } from './checksum.ts';
import { choicesOf, type GatheredModule, gather, installedPackageOf, MOST_FILES, tooManyFiles } from './gather.ts';
import type { SharingJob } from './job.ts';
import { type LockedModule, lockedSource } from './lockfile.ts';
import { isSafePath, pathOf } from './paths.ts';
import { chooseModules } from './sources/open.ts';
import type { SourceReader } from './sources/reader.ts';
import { projectPath } from './workspace.ts';

/** A module to get: from a reader that is open, or from the source that a Dependencies section names. */
export type ModuleRequest = LocatedRequest | (Pick<LocatedRequest, 'name' | 'by'> & { readonly source: Source });

interface LocatedRequest {
  readonly name: string;
  /** The modules that led to it, nearest first. Empty if the user asked for it. */
  readonly by: readonly string[];
  readonly reader: SourceReader;
  readonly path: string;
}

export interface FetchedModule {
  readonly entry: LockedModule;
  /** The module's files, by their paths in the root. */
  readonly files: ReadonlyMap<string, Buffer>;
}

/** The files that were downloaded for each module, by its name. */
export type Downloads = ReadonlyMap<string, Pick<FetchedModule, 'files'>>;

/** Reads these modules and all that they need, and writes nothing. Only the `replaceable` may leave their locked version. */
export async function resolve(
  job: SharingJob,
  requests: readonly ModuleRequest[],
  replaceable: ReadonlySet<string> = new Set(),
): Promise<Map<string, FetchedModule>> {
  const resolver = new Resolver(job, replaceable);
  // Breadth first, so that with `--force` the version nearest to the user wins.
  const pending = [...requests];
  for (const request of pending) pending.push(...(await resolver.take(request)));
  resolver.warnOfUnmetNeeds();
  return resolver.fetched;
}

class Resolver {
  readonly fetched = new Map<string, FetchedModule>();
  readonly #job: SharingJob;
  readonly #replaceable: ReadonlySet<string>;
  #fileCount = 0;

  constructor(job: SharingJob, replaceable: ReadonlySet<string>) {
    this.#job = job;
    this.#replaceable = replaceable;
  }

  /** Fetches one module, and gives the requests for the modules that it needs. */
  async take(request: ModuleRequest): Promise<ModuleRequest[]> {
    const { name, by } = request;
    // In a circle of pinned revisions, one always names an older revision of the first.
    if (by.includes(name) || ('source' in request && this.#isMet(name, request.source, by))) return [];
    const { reader, path } = 'source' in request ? await this.#locate(name, request.source) : request;
    const gathered = await gather(reader, path, name);
    const choices = await choicesOf(gathered, reader);
    const needs = [...new Set([...gathered.needs, ...choices])].filter((one) => one !== name);
    const entry = this.#entryOf({ name, by, reader, path }, gathered, needs);
    if (!this.#isNew(request, entry)) return [];

    this.#check(name, gathered);
    this.fetched.set(name, { entry, files: gathered.files });
    return needs.sort().flatMap((other): ModuleRequest[] => {
      const [held, source] = [reader.find(other), gathered.sources.get(other)];
      if (held) return [{ name: other, by: [name, ...by], reader, path: held }];
      return source ? [{ name: other, by: [name, ...by], source }] : [];
    });
  }

  warnOfUnmetNeeds(): void {
    const { lock, workspace, warnings } = this.#job;
    for (const [name, { entry }] of this.fetched) {
      for (const other of entry.needs) {
        if (this.fetched.has(other) || lock.modules.has(other) || findModule(other, workspace.roots, disk)) continue;
        warnings.add(`${name} needs ${other}, and does not say where it comes from. Add it, or write it.`);
      }
    }
  }

  #settled(name: string): LockedModule | undefined {
    const locked = this.#replaceable.has(name) ? undefined : this.#job.lock.modules.get(name);
    return this.fetched.get(name)?.entry ?? locked;
  }

  /** Whether the project has the module already. A Dependencies section is followed only for one that is missing. */
  #isMet(name: string, source: Source, [dependent]: readonly string[]): boolean {
    const { lock, workspace, warnings } = this.#job;
    const settled = this.#settled(name);
    if (settled)
      return settled.source === placeOf(source) && (settled.revision ?? '').startsWith(revisionOf(source) ?? '');
    if (lock.modules.has(name) || !findModule(name, workspace.roots, disk)) return false;
    if (dependent && this.fetched.has(dependent)) {
      warnings.add(`${dependent} will use this project's own ${name}, and not the one from ${formatSource(source)}.`);
    }
    return true;
  }

  async #locate(name: string, source: Source): Promise<{ reader: SourceReader; path: string }> {
    const reader = await this.#job.open(source);
    const [chosen] = await chooseModules(reader, source.pick, name);
    return { reader, path: chosen?.path ?? pathOf(name) };
  }

  #entryOf({ name, by, reader, path }: LocatedRequest, { files }: GatheredModule, needs: string[]): LockedModule {
    const { lock, workspace } = this.#job;
    const before = lock.modules.get(name);
    const checksums = new Map([...files].map(([file, bytes]) => [file, sha256(bytes)]));
    return {
      source: reader.location,
      revision: reader.revision,
      path: path === pathOf(name) ? undefined : path,
      root: before?.root ?? projectPath(workspace, workspace.home),
      direct: by.length === 0 || before?.direct === true,
      sha256: checksums.get(pathOf(name)) ?? '',
      needs,
      files: new Map([...checksums].filter(([file]) => file !== pathOf(name))),
    };
  }

  /** The same bytes are the same version, whichever source they come from. */
  #isNew({ name, by }: ModuleRequest, entry: LockedModule): boolean {
    const { workspace, force, lock } = this.#job;
    const settled = this.#settled(name);
    if (!settled) {
      const own = by.length > 0 && !lock.modules.has(name) ? findModule(name, workspace.roots, disk) : undefined;
      const bytes = own && disk.read(own.path);
      return !(bytes && hasChecksum(bytes, entry.sha256));
    }
    const isSame = isSameContent(settled, entry);
    if (isSame || force) return !this.fetched.has(name) && (!isSame || by.length === 0);

    const shown = (module: LockedModule): string => formatSource(lockedSource(module));
    const first = this.fetched.has(name) ? 'is already wanted' : 'is locked';
    const second = by[0] ? `${by[0]} needs` : 'you asked for';
    throw new VengeanceError('VERSION_CONFLICT', {
      message: `${name} ${first} from ${shown(settled)}, and ${second} a different one, from ${shown(entry)}.`,
      fix: this.fetched.has(name)
        ? 'A project holds one version of a module. Pass `--force` to give all of them the first.'
        : 'Run `npx vengeance update` to move everything to its newest revision, or pass `--force` to replace it.',
    });
  }

  #check(name: string, { files, outside, missing, packages, onServer, hasServerFence }: GatheredModule): void {
    const { workspace, warnings } = this.#job;
    this.#fileCount += files.size;
    if (this.#fileCount > MOST_FILES) throw tooManyFiles();

    const stray = outside.find((reference) => !onServer.has(reference));
    if (stray || !isSafePath(pathOf(name))) {
      throw new VengeanceError('UNSAFE_PATH', {
        message: `${stray?.written ?? pathOf(name)} would leave the module root, or has a name that is not allowed in it.`,
        fix: 'A module takes along only the plain files inside its root.',
        at: stray?.at,
      });
    }
    if (hasServerFence)
      warnings.add(`${name} has a server fence, which runs on each render, and can import anything that your app can.`);
    for (const { written, at } of outside)
      warnings.add(describe({ message: `${name} expects your project to have ${written}.`, at }));
    for (const { kind, written, at } of missing.filter((it) => !installedPackageOf(it, workspace.home))) {
      const message = `${name} names ${written}, which its source does not hold.`;
      // A style may count on the project's own partials and images.
      if (kind === 'stylesheet' || kind === 'url') warnings.add(describe({ message, at }));
      else throw new VengeanceError('SOURCE_INVALID', { message, fix: 'Ask its author to publish that file too.', at });
    }
    for (const used of packages) {
      if (findPackage(used, workspace.home, disk)) continue;
      warnings.add(`${name} imports the npm package ${JSON.stringify(used)}, which is not installed.`);
    }
  }
}

export function isSameContent(a: LockedModule, b: LockedModule): boolean {
  const hasAll = ({ files }: LockedModule, other: LockedModule): boolean =>
    [...files].every(([file, checksum]) => other.files.get(file) === checksum);
  // Either entry may lack a file, if `--force` has given that file to another module.
  return a.sha256 === b.sha256 && (hasAll(a, b) || hasAll(b, a));
}
