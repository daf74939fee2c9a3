import { checkSome } from '../../src/engine/check.ts';
import { Engine } from '../../src/engine/engine.ts';
import { project } from '../support/project.ts';

/** What `vengeance check` finds in these files. `text` is the range that each finding marks. */
export function findingsOf(files) {
  const { at, root } = project(files);
  const site = new Engine({ views: at('views'), dev: true, cacheDir: false }, () => {}).begin();
  return checkSome(site, site.viewFiles(), site.namesInRoots()).map((found) => {
    const line = files[found.filename.slice(root.length + 1)].split(/\r?\n/)[found.line - 1];
    return { ...found, text: found.length && line.slice(found.column - 1, found.column - 1 + found.length) };
  });
}
