import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Importer, Syntax } from 'sass';
import type { Files } from '../../files/disk.ts';
import { realPath } from '../../files/real-path.ts';
import { packageNameOf } from '../paths.ts';
import { findPackage } from '../tracking.ts';
import { readWholeFile } from '../whole-file.ts';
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

/** Loads `name/path` from the package that Node would find. Stylesheets that were written for webpack put `~` first. */
export function nodeModulesImporter(sources: SassSources, files: Files): Importer<'sync'> {
  const ofFiles = fileImporter([], sources, files);
  return {
    ...ofFiles,
    canonicalize(url, context) {
      // Sass asks the importer of a stylesheet for the files beside it, by their whole URLs.
      if (URL.canParse(url)) return ofFiles.canonicalize(url, context);
      const { fromImport, containingUrl } = context;
      const specifier = decodeURIComponent(url).replace(/^~/, '');
      if (!/^[@\w]/.test(specifier)) return null;
      const asker = fileURLToPath(containingUrl?.protocol === 'file:' ? containingUrl : sources.entryUrl);
      // Under pnpm, a package's dependencies stand beside its real path. A linked package may count on the app's.
      for (const from of new Set([realPath(asker), asker, sources.fence.start.file.filename])) {
        const folder = findPackage(specifier, path.dirname(from), files);
        if (folder === undefined) continue;
        const inner = specifier.slice(packageNameOf(specifier).length);
        const found =
          (!inner && mainStylesheet(folder, files)) || findStylesheet(path.join(folder, inner), fromImport, files);
        return found ? pathToFileURL(found) : null;
      }
      return null;
    },
  };
}

/** The stylesheet that a package's name alone stands for. Sass comes before CSS, since only Sass can be configured. */
function mainStylesheet(folder: string, files: Files): string | undefined {
  const manifest = readWholeFile(path.join(folder, 'package.json'), files);
  const { sass, main, style } = Object(manifest && JSON.parse(manifest.text));
  const named = [sass, style, main].flatMap((name) => (typeof name === 'string' ? path.join(folder, name) : []));
  const found = named.filter((name) => path.extname(name) in SYNTAXES && files.kind(name) === 'file');
  return found.find((name) => !name.endsWith('.css')) ?? found[0];
}

/** Loads nothing. It stands ahead of Sass's own importer of `pkg:`, and notes the packages that are asked for. */
export function packageWatcher(sources: SassSources, files: Files): Importer<'sync'> {
  return {
    // Only for such a scheme does Sass tell which file asks.
    nonCanonicalScheme: 'pkg',
    canonicalize(url, { containingUrl }) {
      if (!url.startsWith('pkg:') || containingUrl?.protocol !== 'file:') return null;
      const folder = findPackage(url.slice('pkg:'.length), path.dirname(fileURLToPath(containingUrl)), files);
      if (folder === undefined) return null;
      sources.packages.add(folder);
      // Its `exports` decide which stylesheet is meant.
      files.read(path.join(folder, 'package.json'));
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
