import path from 'node:path';
import type { ClassSources, PostcssSettings } from '../../assets/types.ts';
import type { Files } from '../../files/disk.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Memo } from '../cache/memo.ts';
import type { Context } from '../context.ts';
import { classSourcesMemo } from './class-sources.ts';

const classSources = new WeakMap<Context, Memo<ClassSources>>();

/** What PostCSS needs of a site, for the computation that `inputs` belongs to. None without the option. */
export function postcssSettings(context: Context, inputs: Inputs): PostcssSettings | undefined {
  const { postcss, dev } = context.settings;
  if (postcss === false) return undefined;
  return {
    config: postcss === true || path.resolve(postcss),
    folders: [...new Set([...context.parse.viewFolders.slice(0, 1), process.cwd()])],
    dev,
    classSources() {
      const memo = classSources.get(context) ?? classSourcesMemo(context);
      classSources.set(context, memo);
      return inputs.use(memo);
    },
    // A memo of its own keeps these files out of the list of what the module is made of.
    track: <T>(read: (files: Files) => T): T => inputs.use(context.memo((inner) => ({ value: read(inner) }))).value,
  };
}
