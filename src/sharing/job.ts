import { disk } from '../files/disk.ts';
import { type Lock, lockfileOf, parseLock } from './lockfile.ts';
import type { Network } from './net/http.ts';
import { type OpenSource, sourceOpener } from './sources/open.ts';
import type { SharingWorkspace } from './workspace.ts';

export interface SharingSettings {
  readonly workspace: SharingWorkspace;
  readonly network: Network;
  readonly force: boolean;
  readonly dryRun: boolean;
}

/** What one command works with. */
export interface SharingJob extends SharingSettings {
  /** As it was when the command began. */
  readonly lock: Lock;
  readonly lockBytes: Buffer | undefined;
  readonly open: OpenSource;
  readonly warnings: Set<string>;
}

export function beginJob(settings: SharingSettings): SharingJob {
  const lockfile = lockfileOf(settings.workspace);
  const lockBytes = disk.read(lockfile);
  const warnings = new Set<string>();
  const open = sourceOpener(settings.workspace, { ...settings.network, onWarning: (text) => warnings.add(text) });
  return { ...settings, lock: parseLock(lockfile, lockBytes), lockBytes, open, warnings };
}
