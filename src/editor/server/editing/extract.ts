import { parseScript } from '../../../compiler/live/scripts.ts';
import { isPug } from '../../../files/pug-names.ts';
import { withinTemplate } from '../../edits/apply.ts';
import { type Edited, extractModule, type Surroundings } from '../../edits/pug/index.ts';
import type { ExtractEdit } from '../../protocol/template.ts';
import type { Entry } from '../catalogue/index.ts';
import type { CompiledProject } from '../project.ts';
import { textAt } from '../storage/text.ts';
import type { Draft } from './draft.ts';
import { newModuleFile } from './names.ts';

/** Adds the new module to `draft`, and gives what is left of the file that it comes from. */
export function draftExtraction(draft: Draft, entry: Entry, edit: ExtractEdit, project: CompiledProject): Edited {
  const file = newModuleFile(edit.name, project.site.context);
  const subject = project.subjectOf(entry, draft.read(entry.listed.file));
  const around = surroundingsOf(entry, project);
  const extracted = withinTemplate(subject, (code) => extractModule(code, subject.kind, edit, around));
  draft.create(file, extracted.module);
  return extracted;
}

function surroundingsOf({ listed, parts, summary }: Entry, { catalogue, site }: CompiledProject): Surroundings {
  const hosts = catalogue.hostsOf(listed.file);
  const others = parts.filter((file) => isPug(file) && file !== listed.file);
  const related = hosts.length > 0 ? undefined : others.map(textAt);
  // A partial is styled by the modules that include it, and sees their scripts. One that does not compile throws here.
  const modules = [listed, ...hosts.map((host) => host.listed)].flatMap((one) =>
    one.kind === 'markdown' ? site.modules.module(one.module).get() : [],
  );
  return {
    related,
    scriptNames: modules.flatMap(({ source }) => source.scripts.flatMap((fence) => [...parseScript(fence).declared])),
    css: modules.flatMap(({ styles }) => styles.map(({ body }) => body.css)).join('\n'),
    fields: summary.fields,
  };
}
