import path from 'node:path';
import type { TemplateKind } from '../../compiler/tree.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Options } from '../../engine/options.ts';
import type { Site } from '../../engine/site.ts';
import { LanguageService } from '../../language/service.ts';
import type { EditedFile } from '../edits/apply.ts';
import { type PreviewFile, type PreviewSettings, previewEngine } from '../preview/index.ts';
import { idOf } from './catalogue/id.ts';
import { Catalogue, type CatalogueEntry } from './catalogue/index.ts';
import { Checker } from './checker.ts';
import { bytesAt, versionOf } from './storage/text.ts';

/** The project as the compiler sees it. The previews use the same engine, so an edit is compiled once. */
export class CompiledProject {
  readonly name: string;
  readonly engine: Engine;
  readonly site: Site;
  readonly catalogue: Catalogue;
  readonly checker: Checker;
  readonly language: LanguageService;

  constructor(folder: string, options: Options) {
    this.name = path.basename(folder);
    // Warnings are shown with their files, and not logged.
    this.engine = previewEngine(
      options,
      (file) => idOf(folder, file),
      () => {},
    );
    this.language = new LanguageService(this.engine, folder);
    this.site = this.language.index.site;
    this.catalogue = new Catalogue(folder, this.site);
    this.checker = new Checker(this.language, this.catalogue);
  }

  /** What the previews' server needs of it. */
  get forPreviews(): Omit<PreviewSettings, 'key' | 'publicFolder'> {
    const { engine, catalogue, checker } = this;
    const shown = ({ summary, listed }: CatalogueEntry): PreviewFile => ({ entry: summary, filename: listed.file });
    return {
      engine,
      fileOf(id) {
        const entry = catalogue.at(catalogue.fileOf(id));
        return entry && shown(entry);
      },
      files: () => catalogue.entries.map(shown),
      versionOf: ({ filename }) => versionOf(bytesAt(filename)),
      problemOf: (error) => checker.describe(error),
    };
  }

  /** A file with this text, as the edits take it. */
  subjectOf(entry: CatalogueEntry, text: string): EditedFile {
    const { file: filename, kind } = entry.listed;
    return { filename, text, isMarkdown: kind === 'markdown', kind: this.templateKind(entry) };
  }

  /** A partial is written in the language of the file that includes it. */
  templateKind({ listed }: CatalogueEntry): TemplateKind {
    if (listed.kind !== 'partial') return listed.kind === 'view' ? 'view' : 'module';
    return this.catalogue.hostsOf(listed.file).some((host) => host.listed.kind === 'markdown') ? 'module' : 'view';
  }

  /** Throws the compiler's reason if saving these bytes would break a file that compiles now. */
  checkDrafts(drafts: ReadonlyMap<string, Buffer>): void {
    const entries = [...drafts.keys()].flatMap((file) => this.catalogue.at(file) ?? []);
    const outcomes = this.engine.withDrafts(drafts, () =>
      entries.map((entry) => ({ entry, after: this.checker.errorsOf(entry) })),
    );
    for (const { entry, after } of outcomes.filter(({ after }) => after.length > 0)) {
      const isOwn = ({ filename }: VengeanceError): boolean => filename === entry.listed.file;
      const before = this.checker.errorsOf(entry);
      // Even if a module that it calls is broken already, the edit must not break the file itself.
      const fresh = before.length === 0 ? after[0] : !before.some(isOwn) && after.find(isOwn);
      if (!fresh) continue;
      const problem = this.checker.describe(fresh, entry.listed.file);
      const { message, fix, brief = `${message} ${fix ?? ''}`.trim() } = problem;
      throw new VengeanceError('EDIT_REFUSED', {
        message: `That would break ${entry.summary.path}. ${message}`,
        fix,
        // Where an edit changes several files, the message must say which one it would break.
        brief: drafts.size === 1 ? brief : undefined,
        cause: fresh,
      });
    }
  }
}
