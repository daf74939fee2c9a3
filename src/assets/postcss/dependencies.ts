import path from 'node:path';
import type { Root } from 'postcss';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Files } from '../../files/disk.ts';
import { lazy } from '../../files/lazy.ts';
import { relativeUrl } from '../../files/paths.ts';
import { realPath } from '../../files/real-path.ts';
import { postcss } from '../styles/postcss.ts';
import { quotedTarget } from '../styles/url-nodes.ts';
import { findPackage } from '../tracking.ts';
import { readWholeFile } from '../whole-file.ts';
import { importsOf } from './config.ts';
import type { Dependencies } from './protocol.ts';

type Matcher = (name: string) => boolean;

const picomatch = lazy<(glob: string) => Matcher>('picomatch');

/** Reads all that the plugins say they read, so that a change to it is seen. Gives the files and folders. */
export function trackDependencies({ files: named, folders }: Dependencies, files: Files): Set<string> {
  const tracked = new Set(named);
  for (const { folder, glob } of folders) {
    const matches = picomatch()(glob);
    const depth = glob.includes('**') ? Number.POSITIVE_INFINITY : glob.split('/').length;
    const walk = (current: string, above: readonly string[]): void => {
      const real = realPath(current);
      // A link may lead back up.
      if (above.length === depth || above.includes(real)) return;
      tracked.add(current);
      for (const { name, kind } of files.list(current)) {
        const entry = path.join(current, name);
        if (kind === 'file' && matches(relativeUrl(folder, entry))) tracked.add(entry);
        if (kind === 'folder' && name !== 'node_modules' && !name.startsWith('.')) walk(entry, [...above, real]);
      }
    };
    walk(folder, []);
  }
  for (const file of tracked) files.read(file);
  return tracked;
}

/** A plugin that fails does not report the file that it missed. So this follows all that a sheet's rules name. */
export function trackNamedFiles(root: Root, folder: string, files: Files, seen = new Set<string>()): void {
  root.walkAtRules((rule) => {
    const target = quotedTarget(rule.params);
    if (!target) return;
    const file = path.resolve(folder, target);
    const text = readWholeFile(file, files)?.text;
    files.list(path.dirname(file));
    if (!target.startsWith('.')) findPackage(target, folder, files);
    if (text === undefined || seen.has(file)) return;
    seen.add(file);
    for (const imported of importsOf(file)) files.read(imported);
    const inner = file.endsWith('.css') && attempt(() => postcss().parse(text)).value;
    if (inner) trackNamedFiles(inner, path.dirname(file), files, seen);
  });
}
