import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { distinctErrors } from '../../diagnostics/headline.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { reach } from '../../engine/link/graph.ts';
import type { Site } from '../../engine/site.ts';
import type { LanguageService } from '../../language/service.ts';
import type { Diagnostic } from '../../language/types.ts';
import type { EditorProblem } from '../protocol/files.ts';
import type { SampleOwner } from '../samples/index.ts';
import type { Catalogue, CatalogueEntry } from './catalogue/index.ts';

/** Asks the compiler about single files, and words its answers for the interface. */
export class Checker {
  readonly #site: Site;
  readonly #catalogue: Catalogue;
  readonly #language: LanguageService;

  constructor(language: LanguageService, catalogue: Catalogue) {
    this.#site = language.index.site;
    this.#catalogue = catalogue;
    this.#language = language;
  }

  /** The file with all that it calls, if that compiles. None for a model, or a hidden module that nothing reaches. */
  targetOf(entry: CatalogueEntry): SampleOwner | undefined {
    return attempt(() => this.#link(entry)).value;
  }

  #link({ listed, memo }: CatalogueEntry): SampleOwner | undefined {
    const facts = memo.get();
    if (facts?.error) throw facts.error;
    if (facts?.kind === 'view') return this.#site.view(listed.file).get();
    if (facts?.kind !== 'module' || listed.kind !== 'markdown') return undefined;
    const page = this.#site.modulePage(listed.name);
    if (listed.module.hiddenBy === 0) return page.get().node;
    return reach(page.failure ? [] : [page.get().node]).find(
      ({ module }) => module.source.file.filename === listed.file,
    );
  }

  /** What stops it from compiling. One that is included need not stand alone, and is judged by the files that hold it. */
  errorsOf(entry: CatalogueEntry): VengeanceError[] {
    const { error } = attempt(() => this.#link(entry));
    if (!error && entry.listed.kind !== 'partial') return [];
    const hosts = this.#catalogue.hostsOf(entry.listed.file);
    const judges = hosts.filter(({ listed }) => listed.kind !== 'partial');
    if (judges.length === 0) return error ? [error] : [];
    return judges.flatMap((host) => attempt(() => this.#link(host)).error ?? []);
  }

  /** The file's diagnostics, as the language server gives them at a keystroke, and any error elsewhere that stops it. */
  problemsOf(entry: CatalogueEntry): EditorProblem[] {
    const { file } = entry.listed;
    const own = this.#language.diagnose(file).map((diagnostic) => this.problemOf(diagnostic));
    const isNew = ({ filename, line, column }: VengeanceError): boolean =>
      filename !== file || !own.some((one) => one.severity === 'error' && one.line === line && one.column === column);
    const stopping = distinctErrors(this.errorsOf(entry)).filter(isNew);
    const all = [...stopping.map((error) => this.describe(error, file)), ...own];
    return all.sort((a, b) => Number(a.severity === 'warning') - Number(b.severity === 'warning'));
  }

  /** An error in another file is shown at the call that leads there from `within`, if there is one. */
  describe(error: unknown, within?: string): EditorProblem {
    const shown = (text: string): string => this.#catalogue.withShownPaths(text);
    if (!(error instanceof VengeanceError)) return { severity: 'error', message: shown(messageOf(error)) };
    const { message, fix, brief, at, chain = [] } = VengeanceError.problemOf(error);
    const call = at?.file.filename === within ? undefined : chain.findLast((step) => step.at.file.filename === within);
    const place = call?.at ?? at;
    const origin = call && at ? `In ${this.#catalogue.shownPath(at.file.filename)}, line ${at.line}: ` : '';
    return {
      severity: 'error',
      code: error.code,
      message: origin + shown(message),
      fix: fix && shown(fix),
      brief: brief && origin + shown(brief),
      file: this.#catalogue.at(place?.file.filename)?.summary.id,
      path: place && this.#catalogue.shownPath(place.file.filename),
      line: place?.line,
      column: place?.column,
    };
  }

  problemOf({ severity, code, message, fix, range }: Diagnostic): EditorProblem {
    const shown = (text: string): string => this.#catalogue.withShownPaths(text);
    const [file, path] = [this.#catalogue.at(range?.file)?.summary.id, range && this.#catalogue.shownPath(range.file)];
    const place = { file, path, line: range?.line, column: range?.column };
    return { severity, code, message: shown(message), fix: fix && shown(fix), ...place };
  }
}
