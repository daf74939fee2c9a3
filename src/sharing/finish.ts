import { VengeanceError } from '../diagnostics/error.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { FileChange } from '../files/atomic-write.ts';
import { compareNames } from '../files/order.ts';
import { LOCKFILE } from '../modules/source.ts';
import type { SharingJob } from './job.ts';
import { formatLock, type Lock, type LockedModule, lockfileOf } from './lockfile.ts';
import { planChanges } from './plan.ts';
import { type Downloads, isSameContent } from './resolve.ts';
import { commit } from './transaction.ts';
import type { Dependent } from './usage.ts';
import { projectPath } from './workspace.ts';

/** What a command did, or with `dryRun` would do. It is plain JSON. */
export interface SharingReport {
  readonly dryRun: boolean;
  readonly modules: readonly {
    readonly name: string;
    readonly change: 'added' | 'updated' | 'restored' | 'removed';
    readonly source: string;
    readonly revision: string | null;
  }[];
  /** Paths in the project. The lockfile is not among them. */
  readonly written: readonly string[];
  readonly deleted: readonly string[];
  readonly warnings: readonly string[];
}

/** Brings the disk and the lockfile to `modules`. The files of the `dependents` that stay are not deleted. */
export function finish(
  job: SharingJob,
  modules: ReadonlyMap<string, LockedModule>,
  contents: Downloads,
  dependents: readonly Dependent[] = [],
): SharingReport {
  const { workspace, lock, dryRun } = job;
  const staying = dependents.filter(
    ({ locked }) => locked === undefined || (modules.has(locked) && !contents.has(locked)),
  );
  const changes = planChanges(job, modules, contents, new Set(staying.flatMap(({ files }) => files)));
  if (!dryRun) commit(workspace, [...changes, ...lockChange(job, { ...lock, modules })]);

  const isWritten = (bytes: Buffer): boolean => changes.some(({ after }) => after === bytes);
  const changeOf = (name: string): SharingReport['modules'][number]['change'] | undefined => {
    const [before, after] = [lock.modules.get(name), modules.get(name)];
    if (!before || !after) return before ? 'removed' : 'added';
    if (!isSameContent(before, after) || before.revision !== after.revision || before.source !== after.source)
      return 'updated';
    return [...(contents.get(name)?.files.values() ?? [])].some(isWritten) ? 'restored' : undefined;
  };
  const pathsOf = (some: FileChange[]): string[] => some.map(({ file }) => projectPath(workspace, file)).sort();
  return {
    dryRun,
    modules: [...new Map([...lock.modules, ...modules])]
      .sort(([a], [b]) => compareNames(a, b))
      .flatMap(([name, { source, revision }]) => {
        const change = changeOf(name);
        return change ? [{ name, change, source, revision }] : [];
      }),
    written: pathsOf(changes.filter(({ after }) => after)),
    deleted: pathsOf(changes.filter(({ after }) => !after)),
    warnings: [...job.warnings],
  };
}

/** A lockfile that says the same is left as it was saved. */
export function lockChange({ workspace, lock, lockBytes }: SharingJob, next: Lock): FileChange[] {
  const text = formatLock(next);
  return text === formatLock(lock)
    ? []
    : [{ file: lockfileOf(workspace), before: lockBytes, after: Buffer.from(text) }];
}

export function lockedModule({ lock }: SharingJob, name: string): LockedModule {
  const module = lock.modules.get(name);
  if (module) return module;
  throw new VengeanceError('NOT_ADDED', {
    message: `${LOCKFILE} has no module \`${name}\`.`,
    fix: didYouMean(name, lock.modules.keys()) ?? 'This command is for the modules that `vengeance add` has copied.',
  });
}
