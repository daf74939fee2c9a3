import { postcss } from '../../../assets/styles/postcss.ts';
import { setStyle } from '../../edits/style/set.ts';
import type { StyleEdit } from '../../protocol/api.ts';
import type { CatalogueEntry } from '../catalogue/index.ts';
import type { CompiledProject } from '../project.ts';
import { textAt } from '../storage/text.ts';

const PROBE = 'vengeance-probe';

/** Compiles a value in its rule, where the module's variables and functions are in reach, under a name of its own. */
export function compiledValue(
  { listed }: CatalogueEntry,
  edit: StyleEdit,
  { engine, site }: CompiledProject,
): string | undefined {
  if (listed.kind !== 'markdown') return undefined;
  const text = setStyle(textAt(listed.file), listed.file, { ...edit, property: PROBE });
  const drafts = new Map([[listed.file, Buffer.from(text)]]);
  const { styles } = engine.withDrafts(drafts, () => site.modules.module(listed.module).get());
  let css: string | undefined;
  for (const { body } of styles) {
    postcss()
      .parse(body.css)
      .walkDecls(PROBE, ({ value }) => {
        css = value;
      });
  }
  return css;
}
