import { parseScript } from '../../../compiler/live/scripts.ts';
import type { CompiledModule } from '../../../engine/compiled/module.ts';
import { isPug } from '../../../files/pug-names.ts';
import { SCOPE_ATTRIBUTE_PREFIX } from '../../../html/markers.ts';
import { newModuleFile } from '../../../language/new-names.ts';
import { allScripts } from '../../../modules/module-file.ts';
import { withinTemplate } from '../../edits/apply.ts';
import { type Edited, type ExtractionContext, extractModule } from '../../edits/pug/index.ts';
import { orRefuse } from '../../edits/refuse.ts';
import { carryStyles } from '../../edits/style/carry.ts';
import { refuseRestyling } from '../../edits/style/restyling.ts';
import type { ExtractEdit } from '../../protocol/template.ts';
import type { CatalogueEntry } from '../catalogue/index.ts';
import type { CompiledProject } from '../project.ts';
import { textAt } from '../storage/text.ts';
import type { EditJob } from './pending-files.ts';

/** Adds the new module to `pending`, and gives what is left of the file that it comes from. */
export function draftExtraction({ pending, entry, project }: EditJob, edit: ExtractEdit): Edited {
  const file = newModuleFile(edit.name, project.site.context);
  const subject = project.subjectOf(entry, pending.read(entry.listed.file));
  const around = surroundingsOf(entry, project);
  const extracted = withinTemplate(subject, (code) => extractModule(code, subject.kind, edit, around));
  const { sidesOf } = extracted;
  const { text, module } = subject.isMarkdown ? carryStyles(extracted, subject.filename, sidesOf) : extracted;
  pending.create(file, module);
  pending.write(subject.filename, text);

  const before = cssOf(ownersOf(entry, project));
  if (before.includes(SCOPE_ATTRIBUTE_PREFIX)) {
    const compile = () => ({
      left: cssOf(ownersOf(entry, project)),
      made: cssOf([project.site.modules.module({ name: edit.name, hiddenBy: 0 }).get()]),
    });
    const lead = 'The markup and its styles do not compile once they are parted. ';
    const after = project.engine.withDrafts(pending.contents, () => orRefuse(compile, lead));
    refuseRestyling({ before, ...after }, sidesOf);
  }
  return { text, select: extracted.select };
}

function surroundingsOf(entry: CatalogueEntry, project: CompiledProject): ExtractionContext {
  const { listed, parts, summary } = entry;
  const others = parts.filter((file) => isPug(file) && file !== listed.file);
  const owners = ownersOf(entry, project);
  const declared = owners
    .flatMap(({ source }) => allScripts(source))
    .flatMap((fence) => [...parseScript(fence).declared]);
  const loadedNames = owners.flatMap(({ server }) => [...(server?.fences.declarations.keys() ?? [])]);
  return {
    related: project.catalogue.hostsOf(listed.file).length > 0 ? undefined : others.map(textAt),
    scriptNames: declared.filter((name) => !loadedNames.includes(name)),
    loadedNames,
    fields: summary.fields,
  };
}

/** A partial is styled by the modules that include it, and sees their scripts. One that does not compile throws here. */
function ownersOf({ listed }: CatalogueEntry, { catalogue, site }: CompiledProject): CompiledModule[] {
  return [listed, ...catalogue.hostsOf(listed.file).map((host) => host.listed)].flatMap((one) =>
    one.kind === 'markdown' ? site.modules.module(one.module).get() : [],
  );
}

function cssOf(modules: readonly CompiledModule[]): string {
  return modules.flatMap(({ styles }) => styles.map(({ body }) => body.css)).join('\n');
}
