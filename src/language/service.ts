import { sourceFile } from '../diagnostics/position.ts';
import { refuse } from '../editor/edits/refuse.ts';
import { check } from '../engine/check.ts';
import type { Engine } from '../engine/engine.ts';
import { isPug } from '../files/pug-names.ts';
import { TypeChecker } from '../typecheck/checker.ts';
import { builtInName } from './built-in-tags.ts';
import { completionsAt } from './completions/index.ts';
import { describeSubject } from './describe.ts';
import { diagnosticOf, findingsIn, typeFindingsIn } from './diagnostics.ts';
import { Interfaces } from './interfaces.ts';
import { findMentions, type Mention, mentionsIn, type Subject } from './mentions.ts';
import type { SourceDocument } from './read/document.ts';
import { touches } from './read/ranges.ts';
import { checkRenamable, planRename } from './rename/index.ts';
import { SiteIndex } from './site-index.ts';
import type { Caret, Completions, Diagnostic, Hover, Renaming, TextRange } from './types.ts';

/**
 * All that a code editor asks about a site, with no protocol. The language server and the visual editor both use it. It
 * reads files through an engine in dev, so it sees that engine's drafts, and shares what that engine has compiled.
 */
export class LanguageService {
  readonly index: SiteIndex;
  readonly #engine: Engine;
  readonly #folder: string;
  #types: TypeChecker | undefined;
  #hasTypeErrors = false;

  /** `folder` is the project's. */
  constructor(engine: Engine, folder: string) {
    this.#engine = engine;
    this.#folder = folder;
    this.index = new SiteIndex(engine.begin());
  }

  /** Whether a file is one of the site's, or would be once it is saved. */
  owns(file: string): boolean {
    const { index } = this;
    return index.isView(file) || index.nameOf(file) !== undefined || (isPug(file) && index.hostsOf(file).length > 0);
  }

  /** Quick enough for each keystroke. It lacks what shows only beside other files, which `diagnoseSite` has. */
  diagnose(file: string): Diagnostic[] {
    return findingsIn(file, this.index).map((finding) => diagnosticOf(finding, this.index));
  }

  /** What `vengeance check --types` adds for one file. Nothing if the project has no TypeScript. */
  diagnoseTypes(file: string): Diagnostic[] {
    this.#types ??= TypeChecker.open(this.#folder);
    const findings = this.#types ? typeFindingsIn(file, this.index, this.#types) : [];
    this.#hasTypeErrors ||= findings.length > 0;
    return findings.map((finding) => diagnosticOf(finding, this.index));
  }

  /** TypeScript sees a new file or package only after a restart. That is slow, and needless unless it had missed one. */
  filesChanged(): void {
    if (this.#hasTypeErrors) this.#types?.reset();
    this.#hasTypeErrors = false;
  }

  close(): void {
    this.#types?.close();
  }

  /** All that `vengeance check` reports. Other work gets a turn before each file, and `onStep` may throw to stop it. */
  async diagnoseSite(onStep: () => void, namesViews = false): Promise<Diagnostic[]> {
    const { problems } = await check(this.index.site, { namesViews, onStep });
    return problems.map((finding) => diagnosticOf(finding, this.index));
  }

  /** `text` stands in for the file's own. */
  complete(file: string, caret: Caret, text?: string): Completions {
    const { index } = this;
    const document = text === undefined ? index.document(file) : index.documentOf(sourceFile(file, text));
    return (this.#isCode(document) && completionsAt(document, caret, new Interfaces(index))) || { items: [], typed: 0 };
  }

  hover(file: string, caret: Caret): Hover | undefined {
    const interfaces = new Interfaces(this.index);
    const [mention] = this.#mentionsAt(file, caret, interfaces);
    const markdown = mention && describeSubject(mention.subject, interfaces);
    return mention && markdown ? { markdown, range: mention.range } : undefined;
  }

  /** There may be several, since a tag with `is=` calls several modules, and a slot may be shown twice. */
  definitions(file: string, caret: Caret): { from: TextRange; to: TextRange }[] {
    const interfaces = new Interfaces(this.index);
    return this.#mentionsAt(file, caret, interfaces).flatMap(({ subject, range: from }) =>
      declarationsOf(subject, interfaces).map((to) => ({ from, to })),
    );
  }

  references(file: string, caret: Caret, withDeclaration: boolean): TextRange[] {
    const interfaces = new Interfaces(this.index);
    const subject = this.#mentionsAt(file, caret, interfaces)[0]?.subject ?? this.#ownSubject(file, caret);
    if (!subject) return [];
    const mentions = findMentions(subject, interfaces).filter(({ form }) => withDeclaration || form !== 'declaration');
    const isFile = subject.kind === 'name' || subject.kind === 'file';
    return [
      ...(withDeclaration && isFile ? declarationsOf(subject, interfaces) : []),
      ...mentions.map(({ range }) => range),
    ];
  }

  /** What would be renamed here, if anything. Throws `EDIT_REFUSED` if it cannot be. */
  renamable(file: string, caret: Caret): { range: TextRange; name: string } | undefined {
    const interfaces = new Interfaces(this.index);
    const found = this.#toRename(file, caret, interfaces);
    if (found) checkRenamable(found.subject, interfaces);
    return found && { range: found.range, name: found.subject.name };
  }

  /** Throws `EDIT_REFUSED` unless all of it can be done. */
  rename(file: string, caret: Caret, to: string): Renaming {
    const interfaces = new Interfaces(this.index);
    const found =
      this.#toRename(file, caret, interfaces) ?? refuse('There is no module, model, attribute or slot here.');
    const renaming = planRename(found.subject, to.trim(), interfaces, this.#folder);
    this.#checkMove(renaming);
    return renaming;
  }

  /** In another folder, what a module includes or imports by a relative path may be missing. */
  #checkMove({ texts, moves: [move] }: Renaming): void {
    const errorIn = (file: string) => this.diagnose(file).find(({ severity }) => severity === 'error');
    if (!move || errorIn(move.from)) return;
    const drafts = new Map(texts.map(({ file, after }) => [file, Buffer.from(after)]));
    drafts.set(move.to, drafts.get(move.from) ?? Buffer.from(this.index.document(move.from)?.file.text ?? ''));
    const error = this.#engine.withDrafts(drafts, () => errorIn(move.to));
    if (error)
      refuse(`It would not compile under that name. ${error.message}`, 'Keep its namespace, or change that first.');
  }

  #toRename(file: string, caret: Caret, interfaces: Interfaces): Mention | undefined {
    const own = this.#ownSubject(file, caret);
    return (
      this.#mentionsAt(file, caret, interfaces)[0] ?? (own && { subject: own, range: { file, ...caret, length: 0 } })
    );
  }

  /** A module's name is written nowhere in its file, so all that is outside its code stands for it. */
  #ownSubject(file: string, { line }: Caret): Subject | undefined {
    const [document, name] = [this.index.document(file), this.index.nameOf(file)];
    if (!this.#isCode(document) || name === undefined) return undefined;
    const isInCode = document.parts.some(
      ({ code }) => line >= code.start.line && line < code.start.line + code.text.split('\n').length,
    );
    return isInCode ? undefined : { kind: 'name', file, name };
  }

  #mentionsAt(file: string, caret: Caret, interfaces: Interfaces): Mention[] {
    const document = this.index.document(file);
    return this.#isCode(document) ? mentionsIn(document, interfaces).filter(({ range }) => touches(range, caret)) : [];
  }

  #isCode(document: SourceDocument | undefined): document is SourceDocument {
    return document?.kind === 'pug' || (!!document?.kind && this.index.nameOf(document.file.filename) !== undefined);
  }
}

function declarationsOf(subject: Subject, interfaces: Interfaces): TextRange[] {
  if (builtInName(subject.file)) return [];
  if (subject.kind === 'member') return [subject.member.range];
  if (subject.kind !== 'slot') return [{ file: subject.file, line: 1, column: 1, length: 0 }];
  const outlets = interfaces.slotsOf(interfaces.index.document(subject.file));
  return outlets.filter(({ name }) => name === subject.name).map(({ range }) => range);
}
