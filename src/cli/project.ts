import path from 'node:path';
import { checkOptions } from '../engine/check-options.ts';
import type { Engine } from '../engine/engine.ts';
import { warningsOnce } from '../engine/log.ts';
import type { Options } from '../engine/options.ts';
import { disk } from '../files/disk.ts';
import { homeRoot, moduleRoots } from '../modules/roots.ts';
import { JOURNAL } from '../sharing/journal-name.ts';
import type { SharingWorkspace } from '../sharing/workspace.ts';
import type { ProjectFlags } from './command.ts';
import { readConfig } from './config.ts';
import { printWarning } from './messages.ts';

/** The project in the working directory. All of its paths are absolute. */
export interface Project {
  readonly folder: string;
  /** The config file's options under the flags, checked. `views` is always set. */
  readonly options: Options;
  readonly viewFolders: readonly string[];
  /** Whether a flag or the config file chose them. */
  readonly namesViews: boolean;
  /** The module roots in order, whether or not they exist. Throws if a `pkg:` root is not installed. */
  roots(): string[];
  /** The root that new modules are written to. */
  homeRoot(): string;
  /** The project, as adding and sharing modules see it. */
  workspace(): SharingWorkspace;
  /** Loads the compiler. Warnings go to standard error, unless `warn` takes them. */
  engine(overrides?: Options, warn?: (message: string) => void): Promise<Engine>;
}

export async function openProject(flags: ProjectFlags): Promise<Project> {
  const config = await readConfig(flags.config);
  checkOptions(config);
  const views = flags.views ?? config.views ?? (config.app?.get('views') as Options['views']);
  const viewFolders = [...new Set([views ?? 'views'].flat().map((folder) => path.resolve(folder)))];
  const modules = flags.modules ?? (config.modules === undefined ? undefined : [config.modules].flat());
  // A command writes only the files that it is asked for.
  const options = { ...config, views: viewFolders, modules, cacheDir: config.cacheDir ?? false };
  const roots = (named = modules): string[] => moduleRoots(named, viewFolders, disk);
  const workspace = (): SharingWorkspace => ({
    folder: process.cwd(),
    viewFolders,
    roots: roots(),
    ownRoots: roots(modules?.filter((root) => !root.startsWith('pkg:'))),
    home: homeRoot(modules, viewFolders, disk),
  });
  // No command may see what one that was killed left half done.
  if (disk.kind(path.resolve(JOURNAL))) (await import('../sharing/transaction.ts')).recover(workspace());
  return {
    folder: process.cwd(),
    workspace,
    options,
    viewFolders,
    namesViews: views !== undefined,
    roots,
    homeRoot: () => homeRoot(modules, viewFolders, disk),
    async engine(overrides = {}, warn = printWarning) {
      const { Engine } = await import('../engine/engine.ts');
      return new Engine({ ...options, revalidate: Number.POSITIVE_INFINITY, ...overrides }, warningsOnce(warn));
    },
  };
}
