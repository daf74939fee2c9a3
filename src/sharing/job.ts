import { disk } from '../files/disk.ts';
import { type Lock, lockfileOf, parseLock } from './lockfile.ts';
import type { Network } from './net/http.ts';
import { type OpenShelf, shelfOpener } from './shelves/open.ts';
import type { Workspace } from './workspace.ts';

export interface Settings {
  readonly workspace: Workspace;
  readonly network: Network;
  readonly force: boolean;
  readonly dryRun: boolean;
}

/** What one command works with. */
export interface Job extends Settings {
  /** As it was when the command began. */
  readonly lock: Lock;
  readonly lockBytes: Buffer | undefined;
  readonly open: OpenShelf;
  readonly warnings: Set<string>;
}

export function beginJob(settings: Settings): Job {
  const lockfile = lockfileOf(settings.workspace);
  const lockBytes = disk.read(lockfile);
  const open = shelfOpener(settings.workspace, settings.network);
  return { ...settings, lock: parseLock(lockfile, lockBytes), lockBytes, open, warnings: new Set() };
}
