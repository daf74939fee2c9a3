import { parseTemplate } from '../../compiler/template.ts';
import { describe, messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { distinctErrors } from '../../diagnostics/headline.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { compileView, viewOf } from '../../engine/compiled/view.ts';
import { fileWarnings } from '../../engine/file-warnings.ts';
import { errorsOfCalls, errorsOfParts } from '../../engine/further-errors.ts';
import { reach } from '../../engine/link/graph.ts';
import type { Site } from '../../engine/site.ts';
import { disk } from '../../files/disk.ts';
import { readModule } from '../../modules/read.ts';
import type { EditorProblem } from '../protocol/files.ts';
import type { SampleOwner } from '../samples/index.ts';
import type { Catalogue, CatalogueEntry } from './catalogue/index.ts';

/** Asks the compiler about single files, and words its answers for the interface. */
export class Checker {
  readonly #site: Site;
  readonly #catalogue: Catalogue;
  readonly #warningsOf: (action: () => void) => string[];

  constructor(site: Site, catalogue: Catalogue, warningsOf: (action: () => void) => string[]) {
    this.#site = site;
    this.#catalogue = catalogue;
    this.#warningsOf = warningsOf;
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

  problemsOf(entry: CatalogueEntry): EditorProblem[] {
    const { file } = entry.listed;
    const errors = this.errorsOf(entry);
    let further: VengeanceError[] = [];
    const warnings = this.#warningsOf(() => {
      further = this.#compileAnew(entry);
    });
    const ofExamples = errors.length === 0 ? this.#errorsOfExamples(entry) : [];
    const target = this.targetOf(entry);
    if (target) warnings.push(...fileWarnings(target, this.#site).map(describe));
    const distinct = distinctErrors([...errors, ...further, ...ofExamples]);
    return [
      ...distinct.map((error) => this.describe(error, file)),
      ...[...new Set(warnings)].flatMap((warning) => this.#ofWarning(warning, entry)),
    ];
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

  /** The cache keeps only a file's first error, and none of its warnings. */
  #compileAnew({ listed, summary }: CatalogueEntry): VengeanceError[] {
    const site = this.#site;
    if (listed.kind === 'markdown') return summary.kind === 'module' ? errorsOfParts(listed.module, site) : [];
    const view = site.context.memo((inputs) => compileView(listed.file, site.context, inputs));
    return view.failure || listed.kind === 'partial' ? [] : errorsOfCalls(view.get().template, undefined, site);
  }

  #errorsOfExamples({ listed, summary }: CatalogueEntry): VengeanceError[] {
    if (listed.kind !== 'markdown' || summary.examples.length === 0) return [];
    const { context } = this.#site;
    return readModule(listed.file, disk).examples.flatMap((example) => {
      const link = () => this.#site.link(viewOf(parseTemplate('view', example, context.parse, disk), [], context));
      return attempt(link).error ?? [];
    });
  }

  /** A warning is text: its position and message, a code frame, and its fix. */
  #ofWarning(warning: string, { listed, summary }: CatalogueEntry): EditorProblem[] {
    if (!warning.startsWith(`${listed.file}:`)) return [];
    const [headline = '', , ...fix] = this.#catalogue
      .withShownPaths(warning.slice(listed.file.length + 1))
      .split('\n\n');
    const [line, column, ...message] = headline.split(':');
    const place = { file: summary.id, path: summary.path, line: Number(line), column: Number(column) };
    return [{ severity: 'warning', message: message.join(':').trim(), fix: fix.join('\n\n') || undefined, ...place }];
  }
}
