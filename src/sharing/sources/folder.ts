import path from 'node:path';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { decode } from '../../files/decode.ts';
import { disk } from '../../files/disk.ts';
import { relativeUrl } from '../../files/paths.ts';
import { listModules, listNamespace } from '../../modules/list.ts';
import { MAX_MODULE_BYTES } from '../../modules/read.ts';
import { resolveRoot } from '../../modules/roots.ts';
import { tooLarge } from '../net/http.ts';
import { isSafePath, nameOf, pathOf, staysInside } from '../paths.ts';
import { projectPath, type SharingWorkspace } from '../workspace.ts';
import type { ModuleEntry, SourceReader } from './reader.ts';

const DEEPEST = 10;

/** The `modules/` folder of a package that npm has installed. */
export function packageReader(name: string, { folder, viewFolders }: SharingWorkspace): SourceReader {
  const root = resolveRoot(`pkg:${name}`, [...viewFolders, folder], disk);
  return { ...confined(folderReader(`pkg:${name}`, root, allEntries(root)), root), revision: versionAt(root) };
}

/** A module file, whose neighbours are taken to be a module root; or such a root itself. */
export function fileReader(written: string, workspace: SharingWorkspace): SourceReader {
  const file = path.resolve(workspace.folder, written);
  const location = `file:${projectPath(workspace, file)}`;
  const kind = disk.kind(file);
  if (kind === undefined) {
    throw new VengeanceError('SOURCE_INVALID', { message: `There is no file ${file}.`, fix: 'Correct the path.' });
  }
  if (kind === 'folder') {
    const root = disk.kind(path.join(file, 'modules')) === 'folder' ? path.join(file, 'modules') : file;
    return confined(folderReader(location, root, allEntries(root)), root);
  }
  const root = path.resolve(file, '../..');
  const inRoot = relativeUrl(root, file);
  const entry = { name: nameOf(path.basename(file)) ?? nameOf(inRoot), path: inRoot };
  return confined(folderReader(location, root, [entry]), root);
}

export function folderReader(location: string, root: string, entries: readonly ModuleEntry[] = []): SourceReader {
  const list = (folder: string, depth = 0): string[] =>
    disk.list(path.join(root, folder)).flatMap(({ name, kind }) => {
      if (!isSafePath(name) || depth > DEEPEST) return [];
      return kind === 'file' ? path.posix.join(folder, name) : list(path.posix.join(folder, name), depth + 1);
    });
  return {
    location,
    revision: null,
    entries,
    find: (name) => (disk.kind(path.join(root, pathOf(name))) === 'file' ? pathOf(name) : undefined),
    namesIn: (namespace) => listNamespace(namespace, [root], disk),
    async read(inRoot) {
      const file = path.join(root, inRoot);
      if ((disk.size(file) ?? 0) > MAX_MODULE_BYTES) throw tooLarge(file, MAX_MODULE_BYTES);
      return disk.read(file);
    },
    list: (folder) => list(folder),
  };
}

/** Someone else's link must not copy this machine's files into a project. */
function confined(reader: SourceReader, root: string): SourceReader {
  return {
    ...reader,
    async read(inRoot) {
      const file = path.join(root, inRoot);
      if (disk.kind(file) !== 'file' || staysInside(root, file)) return reader.read(inRoot);
      throw new VengeanceError('UNSAFE_PATH', {
        message: `${file} is a link that leads out of ${root}.`,
        fix: 'Put the file itself there, or add it by its real path.',
      });
    },
  };
}

function allEntries(root: string): ModuleEntry[] {
  return listModules([root], disk).map((name) => ({ name, path: pathOf(name) }));
}

function versionAt(root: string): string | null {
  // The checksums pin the files, with a version or without.
  const manifest = attempt(() => JSON.parse(decode(disk.read(path.join(root, '../package.json')) ?? Buffer.alloc(0))));
  const version = manifest.value?.version;
  return typeof version === 'string' && version.trim() !== '' ? version : null;
}
