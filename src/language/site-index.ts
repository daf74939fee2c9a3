import path from 'node:path';
import { readWholeFile } from '../assets/whole-file.ts';
import { attempt } from '../diagnostics/outcome.ts';
import type { SourceFile } from '../diagnostics/position.ts';
import type { SyntaxNode } from '../editor/edits/pug/syntax/node.ts';
import type { Inputs } from '../engine/cache/inputs.ts';
import type { Memo } from '../engine/cache/memo.ts';
import type { ModuleId } from '../engine/compiled/module-id.ts';
import type { Site } from '../engine/site.ts';
import { isListedView, listViews } from '../engine/view-files.ts';
import { isInside } from '../files/paths.ts';
import { isPug } from '../files/pug-names.ts';
import { reachable } from '../flow/reachable.ts';
import { findModule, listModules } from '../modules/find.ts';
import { MODULE_EXTENSION, splitName } from '../modules/names.ts';
import { builtInDocument, builtInFile } from './built-in-tags.ts';
import { includedBy, type ListedFile, listFiles } from './listing.ts';
import { SourceDocument } from './read/document.ts';

/** A site's files as they are written. It reads through the engine's cache, so it sees the engine's drafts too. */
export class SiteIndex {
  readonly site: Site;
  readonly #documents = new Map<string, Memo<SourceDocument | undefined>>();
  readonly #listing: Memo<ListedFile[]>;
  readonly #views: Memo<string[]>;
  readonly #names: Memo<string[]>;

  constructor(site: Site) {
    const { context } = site;
    this.site = site;
    this.#listing = context.memo((inputs) => listFiles(context, inputs));
    this.#views = context.memo((inputs) => listViews(context, inputs));
    this.#names = context.memo((inputs) => listModules(inputs.use(context.roots), inputs));
  }

  /** None while a package that holds one is missing. */
  get roots(): readonly string[] {
    return attempt(() => this.site.context.roots.get()).value ?? [];
  }

  /** Of all the Markdown files that a name leads to, READMEs too. */
  get names(): readonly string[] {
    return attempt(() => this.#names.get()).value ?? [];
  }

  /** Undefined for a file that is not there, or cannot be read. */
  document(file: string | undefined): SourceDocument | undefined {
    if (file === undefined) return undefined;
    const builtIn = builtInDocument(file);
    if (builtIn) return builtIn;
    const memo =
      this.#documents.get(file) ??
      this.site.context.memo((inputs) => {
        const read = readWholeFile(file, inputs);
        return read && this.documentOf(read.start.file);
      });
    this.#documents.set(file, memo);
    return attempt(() => memo.get()).value;
  }

  /** For a text that the engine has not been given. */
  documentOf(file: SourceFile): SourceDocument {
    return new SourceDocument(file, this.roots.some((root) => isInside(root, file.filename)) ? 'module' : 'view');
  }

  isView(file: string): boolean {
    return isListedView(file, this.site.context.parse.viewFolders, this.roots);
  }

  /** The name that a file has by its place in a module root. */
  nameOf(file: string): string | undefined {
    const namespace = path.dirname(file);
    if (!file.endsWith(MODULE_EXTENSION) || !this.roots.includes(path.dirname(namespace))) return undefined;
    const name = `${path.basename(namespace)}.${path.basename(file, MODULE_EXTENSION)}`;
    return splitName(name) && name;
  }

  /** All the files that have a name, each ahead of those that it hides. */
  filesNamed(name: string): string[] {
    const found: string[] = [];
    for (let file = this.#fileOf({ name, hiddenBy: 0 }); file; file = this.#fileOf({ name, hiddenBy: found.length })) {
      found.push(file);
    }
    return found;
  }

  /** The file that a name means in the template of `caller`. Within a theme, its own name means the module that it hides. */
  fileNamed(name: string, caller?: string): string | undefined {
    const hiddenBy =
      caller !== undefined && this.nameOf(caller) === name ? this.filesNamed(name).indexOf(caller) + 1 : 0;
    return builtInFile(name) ?? this.#fileOf({ name, hiddenBy }) ?? this.#fileOf({ name, hiddenBy: 0 });
  }

  /** The file that an `include` or an `extends` names. */
  includedBy(node: SyntaxNode, host: string): string | undefined {
    if (node.kind !== 'include' && node.kind !== 'extends') return undefined;
    return this.#ask((inputs) => includedBy(node, host, this.site.context, inputs));
  }

  /** A document, and then the Pug files that its Template includes or extends, directly or not. */
  withIncludes(document: SourceDocument): SourceDocument[] {
    return [...reachable([document], (one) => this.#includesOf(one))];
  }

  /** Every view, module and model, with the Pug files that they include. */
  everyDocument(): SourceDocument[] {
    const listed = (attempt(() => this.#listing.get()).value ?? []).flatMap(({ file }) => this.document(file) ?? []);
    return [...reachable(listed, (one) => this.#includesOf(one))];
  }

  /** The views and modules that include or extend a Pug file, directly or not. As for `check`, only views hold a view. */
  hostsOf(file: string): string[] {
    const views = (): SourceDocument[] =>
      (attempt(() => this.#views.get()).value ?? []).flatMap((view) => this.document(view) ?? []);
    const candidates = this.isView(file) ? views() : this.everyDocument();
    const holdersOf = (part: string): string[] => {
      const { name } = path.parse(part);
      const likely = candidates.filter((host) => host.file.text.includes(name));
      const holders = likely.filter((host) => this.#includesOf(host).some((one) => one.file.filename === part));
      return holders.map((host) => host.file.filename);
    };
    return [...reachable([file], holdersOf)].slice(1).filter((host) => this.isView(host) || this.nameOf(host));
  }

  #includesOf(document: SourceDocument): SourceDocument[] {
    const { filename, text } = document.file;
    // Most modules include nothing, and so need not be parsed.
    if (!text.includes('include') && !text.includes('extend')) return [];
    const files = document
      .pug('Template')
      .flatMap(({ nodes }) => nodes.flatMap(({ node }) => this.includedBy(node, filename) ?? []));
    return files.filter(isPug).flatMap((file) => this.document(file) ?? []);
  }

  #fileOf({ name, hiddenBy }: ModuleId): string | undefined {
    return this.#ask((inputs) => findModule(name, this.roots, inputs, hiddenBy)?.path);
  }

  #ask<T>(question: (inputs: Inputs) => T): T | undefined {
    return attempt(() => this.site.context.memo(question).get()).value;
  }
}
