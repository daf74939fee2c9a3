import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Importer, Syntax } from 'sass';
import type { Files } from '../../files/disk.ts';
import { findPackage } from '../tracking.ts';
import type { SassSources } from './sass-sources.ts';

const SYNTAXES: Record<string, Syntax> = { '.sass': 'indented', '.scss': 'scss', '.css': 'css' };

/**
 * Loads stylesheets from `folders`, and from beside the one that asks. Sass could do that itself, but would not
 * tell which paths it tried, nor, after an error, which files it read.
 */
export function fileImporter(folders: readonly string[], sources: SassSources, files: Files): Importer<'sync'> {
  return {
    canonicalize(url, { fromImport }) {
      const absolute = URL.canParse(url);
      const urls = absolute ? [new URL(url)] : folders.map((folder) => new URL(url, pathToFileURL(`${folder}/`)));
      for (const candidate of urls) {
        const found = candidate.protocol === 'file:' && findStylesheet(fileURLToPath(candidate), fromImport, files);
        if (found) return pathToFileURL(found);
      }
      return null;
    },

    load(url) {
      const source = sources.get(url.href);
      if (!source) return null;
      // With no `sourceMapUrl`, the map would name the file by a `data:` URL of its text.
      return { contents: source.text, syntax: SYNTAXES[path.extname(url.pathname)] ?? 'scss', sourceMapUrl: url };
    },
  };
}

/** Loads nothing. It stands ahead of Sass's own importer of `pkg:`, and adds the packages that are asked for to `used`. */
export function packageWatcher(used: Set<string>, files: Files): Importer<'sync'> {
  return {
    // Only for such a scheme does Sass tell which file asks.
    nonCanonicalScheme: 'pkg',
    canonicalize(url, { containingUrl }) {
      if (!url.startsWith('pkg:') || containingUrl?.protocol !== 'file:') return null;
      const folder = findPackage(url.slice('pkg:'.length), path.dirname(fileURLToPath(containingUrl)), files);
      if (folder !== undefined) used.add(folder);
      return null;
    },
    load: () => null,
  };
}

/** Sass's rules for partials, extensions, import-only files and index files. */
function findStylesheet(target: string, fromImport: boolean, files: Files): string | undefined {
  const extension = path.extname(target);
  const explicit = extension in SYNTAXES;
  const stems = explicit ? [target.slice(0, -extension.length)] : [target, path.join(target, 'index')];
  const tiers = explicit ? [[extension]] : [['.sass', '.scss'], ['.css']];

  for (const stem of stems.flatMap((name) => (fromImport ? [`${name}.import`, name] : [name]))) {
    const partial = path.join(path.dirname(stem), `_${path.basename(stem)}`);
    for (const extensions of tiers) {
      const names = extensions.flatMap((ending) => [partial + ending, stem + ending]);
      const found = names.filter((name) => files.kind(name) === 'file');
      if (found.length > 1) throw `It's not clear which file to import: ${found.join(' or ')}.`;
      if (found.length === 1) return found[0];
    }
  }
  return undefined;
}
