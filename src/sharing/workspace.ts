import { relativeUrl } from '../files/paths.ts';

/** The project that modules are added to or shared from. All paths are absolute. */
export interface SharingWorkspace {
  /** Holds the lockfile. */
  readonly folder: string;
  readonly viewFolders: readonly string[];
  readonly roots: readonly string[];
  /** The roots that are not packages, and so may be written to. */
  readonly ownRoots: readonly string[];
  /** The root that new modules go to. */
  readonly home: string;
}

/** A path as the lockfile and messages give it: from the project's folder, with forward slashes. */
export function projectPath({ folder }: SharingWorkspace, file: string): string {
  return relativeUrl(folder, file) || '.';
}

/** The root that the lockfile names. One that the project no longer has is never written to. */
export function rootNamed(workspace: SharingWorkspace, name: string): string {
  return workspace.ownRoots.find((root) => projectPath(workspace, root) === name) ?? workspace.home;
}
