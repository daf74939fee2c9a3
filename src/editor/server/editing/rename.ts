import { attempt } from '../../../diagnostics/outcome.ts';
import { sourceFile } from '../../../diagnostics/position.ts';
import { moduleFileOf } from '../../../language/listing.ts';
import { withinTemplate } from '../../edits/apply.ts';
import { DataDocument } from '../../edits/data/document.ts';
import { withinFence } from '../../edits/module/index.ts';
import { renameArgument, renameArgumentInCalls } from '../../edits/pug/index.ts';
import { refuse } from '../../edits/refuse.ts';
import { renameInModule } from '../../edits/rename-argument.ts';
import { retyped } from '../../edits/text/retyped.ts';
import type { FieldEdit } from '../../protocol/module.ts';
import { sampleFileOf } from '../../samples/index.ts';
import type { CatalogueEntry } from '../catalogue/index.ts';
import type { CompiledProject } from '../project.ts';
import type { EditJob } from './pending-files.ts';

type FieldRename = FieldEdit & { type: 'renameField' };

interface Rename {
  readonly module: CatalogueEntry;
  readonly from: string;
  readonly to: string;
  readonly project: CompiledProject;
}

/** When one of a module's own Attributes is renamed, renames it wherever it is read, passed or given a value. */
export function carryRename({ pending, entry: module, project }: EditJob, edit: FieldRename): void {
  const [from, inner] = edit.path;
  const to = edit.name;
  if (module.summary.kind !== 'module' || from === undefined || inner !== undefined || from === to) return;
  const rename = { module, from, to, project };
  const change = (file: string, rewrite: (text: string) => string): void =>
    pending.rewrite(file, `\`${from}\` cannot be renamed in ${project.catalogue.shownPath(file)}.`, rewrite);

  const { file } = module.listed;
  change(file, (text) => renameInModule(project.subjectOf(module, text), from, to));
  for (const entry of project.catalogue.entries) {
    const part = entry.listed.file;
    if (entry.listed.kind !== 'markdown' && module.parts.includes(part))
      change(part, (text) => inPartial(text, part, rename));
    if (mayCall(entry, module)) change(part, (text) => inCaller(text, entry, rename));
  }
  // A sample that does not read is reported where it is shown, and stops nothing.
  attempt(() => change(sampleFileOf(file), (text) => inSample(text, rename)));
}

function inPartial(text: string, file: string, { module, from, to, project: { catalogue } }: Rename): string {
  const result = renameArgument(text, from, to);
  const other = catalogue
    .hostsOf(file)
    .find((host) => host.listed.kind === 'markdown' && host.listed.file !== module.listed.file);
  if (result === text || !other) return result;
  refuse(`${other.summary.path} includes that file too.`, 'Rename it in the code of both modules.');
}

function mayCall({ summary }: CatalogueEntry, { listed }: CatalogueEntry): boolean {
  return (
    summary.uses.some(({ name }) => name === listed.name) || summary.examples.some((code) => code.includes(listed.name))
  );
}

/**
 * Renames the argument in one caller, but only where the module's name means this file, and not a theme that hides it,
 * or the module that it hides.
 */
function inCaller(text: string, caller: CatalogueEntry, { module, from, to, project }: Rename): string {
  const { name, file } = module.listed;
  const { listed, summary } = caller;
  const { context } = project.site;

  let result = text;
  const subject = project.subjectOf(caller, text);
  if (moduleFileOf(name, context, listed) === file) {
    result = withinTemplate(subject, (code) => ({
      text: renameArgumentInCalls(code, subject.kind, name, from, to),
    })).text;
  }
  for (const [index, example] of summary.examples.entries()) {
    if (moduleFileOf(name, context) !== file || !example.includes(name)) continue;
    result = withinFence(result, listed.file, { section: 'examples', index }, (code) =>
      renameArgumentInCalls(code, 'view', name, from, to),
    );
  }
  return result;
}

function inSample(text: string, { from, to }: Rename): string {
  const sample = new DataDocument(sourceFile('', text).text, 'json');
  if (sample.get(['$', from]) === undefined || sample.get(['$', to]) !== undefined) return text;
  sample.rename(['$', from], to);
  return retyped(text, sample.text);
}
