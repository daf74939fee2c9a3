import { sourceFile } from '../../diagnostics/position.ts';
import { isSame } from '../../language/diagnostics.ts';
import type { Diagnostic } from '../../language/types.ts';
import { applyEdit } from '../edits/apply.ts';
import { describeModule } from '../edits/module/index.ts';
import type { FileId } from '../protocol/files.ts';
import type { CompletionRequest, LanguageApi, Suggestions } from '../protocol/language.ts';
import type { CatalogueEntry } from './catalogue/index.ts';
import type { ChangeBroadcaster } from './changes.ts';
import type { CompiledProject } from './project.ts';
import { textAt } from './storage/text.ts';

/** Gives the code panes what the language server gives a code editor. */
export class CodeHelp implements LanguageApi {
  readonly #project: CompiledProject;
  readonly #changes: ChangeBroadcaster;
  #typeChecked: { readonly file: string; readonly text: string } | undefined;
  /** Stands for the check of the site that is under way. */
  #siteCheck: object | undefined;

  constructor(project: CompiledProject, changes: ChangeBroadcaster) {
    this.#project = project;
    this.#changes = changes;
  }

  complete({ file: id, fence, text, line, column }: CompletionRequest): Suggestions {
    const entry = this.#entry(id);
    const { language } = this.#project;
    const { file } = entry.listed;
    if (!fence) return language.complete(file, { line, column }, text);
    const edited = applyEdit(this.#project.subjectOf(entry, textAt(file)), { ...fence, type: 'setFence', text });
    const whole = sourceFile(file, edited.text).text;
    const { fences } = describeModule(whole, file);
    const start = fences.find(({ section, index }) => section === fence.section && index === fence.index);
    if (!start) return { items: [], typed: 0 };
    return language.complete(file, { line: start.line + line - 1, column: start.column + column - 1 }, whole);
  }

  async diagnose({ file: id, check }: Parameters<LanguageApi['diagnose']>[0]): ReturnType<LanguageApi['diagnose']> {
    const { language, checker } = this.#project;
    const { file } = this.#entry(id).listed;
    const found = check === 'types' ? this.#checkTypes(file) : await this.#checkSite(file);
    const known = language.diagnose(file);
    const isNew = (one: Diagnostic): boolean =>
      !known.some((other) => isSame(one, other) && one.severity === other.severity);
    return { problems: found?.filter(isNew).map((diagnostic) => checker.problemOf(diagnostic)) };
  }

  close(): void {
    this.#siteCheck = undefined;
    this.#project.language.close();
  }

  #entry(id: FileId): CatalogueEntry {
    this.#project.engine.begin();
    return this.#project.catalogue.get(id);
  }

  #checkTypes(file: string): Diagnostic[] {
    const { language } = this.#project;
    const [last, text] = [this.#typeChecked, textAt(file)];
    // Unless typing has led to this check, a file that was missing may have come.
    if (last?.file !== file || last.text === text) language.filesChanged();
    this.#typeChecked = { file, text };
    return language.diagnoseTypes(file);
  }

  /** Undefined if a change, or a later check, has stopped it. */
  async #checkSite(file: string): Promise<Diagnostic[] | undefined> {
    const [check, { revision }] = [{}, this.#changes];
    const stopped = new Error('A later change has started another check.');
    this.#siteCheck = check;
    try {
      const all = await this.#project.language.diagnoseSite(() => {
        if (this.#siteCheck !== check || this.#changes.revision !== revision) throw stopped;
      });
      return all.filter(({ range }) => range?.file === file);
    } catch (error) {
      if (error === stopped) return undefined;
      throw error;
    }
  }
}
