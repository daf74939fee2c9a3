/*
 * Checks a site's types with the project's own TypeScript. Each template and fence becomes a virtual file, in which the
 * user's code stands as it was written (`virtual/`). TypeScript checks those as it would any file (`session.ts`), and
 * its errors are traced back to the `.md` and `.pug` files (`faults.ts`).
 */

import path from 'node:path';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';
import { headlineOf } from '../diagnostics/headline.ts';
import { attempt, ifSound } from '../diagnostics/outcome.ts';
import { ofError, type Report } from '../engine/check.ts';
import type { ModuleId } from '../engine/compiled/module-id.ts';
import type { Site } from '../engine/site.ts';
import { findModule } from '../modules/find.ts';
import type { Declaration, Models } from '../schema/declaration.ts';
import type { Compiler, Diagnostic } from './compilers/compiler.ts';
import { findCompiler } from './compilers/find.ts';
import { faultOf, type TypeFault } from './faults.ts';
import { withTypeErrors } from './findings.ts';
import { Session } from './session.ts';
import { ambientText } from './virtual/ambient.ts';
import { slashed } from './virtual/file.ts';
import { type Translation, VirtualSite } from './virtual/site.ts';

/** One project's type checker. It keeps TypeScript running, so that a later check costs only what has changed. */
export class TypeChecker {
  readonly #folder: string;
  readonly #start: () => Compiler;
  readonly #sites = new WeakMap<Site, VirtualSite>();
  #session: Session | undefined;

  /** Throws if the project has no TypeScript that will do. */
  constructor(folder: string) {
    this.#folder = folder;
    this.#start = findCompiler(folder);
  }

  /** Undefined if the project has no TypeScript that will do. */
  static open(folder: string): TypeChecker | undefined {
    return attempt(() => new TypeChecker(folder)).value;
  }

  /** The type errors of some views and modules, or else of all. Code that does not parse is passed over. */
  check(site: Site, filenames?: readonly string[]): TypeFault[] {
    const virtual = this.#sites.get(site) ?? new VirtualSite(site);
    this.#sites.set(site, virtual);
    const wanted = [
      ...(filenames?.filter((file) => file.endsWith('.pug')) ?? ownViews(site)).map((file) => virtual.view(file)),
      ...modulesIn(site, filenames).map((id) => virtual.module(id)),
    ].filter((translation) => translation !== undefined);
    const checked = new Map(wanted.flatMap(({ files }) => files).map((file) => [file.path, file]));
    const paths = [...checked.keys()].filter((file) => !file.endsWith('.d.ts'));
    if (paths.length === 0) return [];

    const { texts, models } = this.#program(site, virtual, wanted);
    const faults = this.#diagnostics(texts, paths).flatMap((diagnostic) => {
      const file = checked.get(diagnostic.file ?? '');
      return (file && faultOf(diagnostic, file, models)) ?? [];
    });
    // A layout is a part of many views, and an `if` may be copied into several slots.
    return [...new Map(faults.map((fault) => [placeOf(fault), fault])).values()];
  }

  /** A report of plain `check`, with the whole site's type errors. A config that TypeScript refuses counts as one. */
  extend(report: Report, site: Site): Report {
    const { value = [], error } = attempt(() => this.check(site));
    return { ...report, problems: withTypeErrors([...report.problems, ...(error ? [ofError(error)] : [])], value) };
  }

  /** Forgets all that TypeScript has read. Edits are noticed without this, but new files and packages are not. */
  reset(): void {
    const session = this.#session;
    this.#session = undefined;
    // A compiler that has died cannot be asked to close.
    attempt(() => session?.close());
  }

  /** Ends TypeScript's process. */
  close(): void {
    this.reset();
  }

  /** The texts of the wanted files, and of all that they need. */
  #program(site: Site, virtual: VirtualSite, wanted: Translation[]): { texts: Map<string, string>; models: Models } {
    const needed = new Set(wanted);
    for (const { slotOwners } of needed) {
      for (const owner of slotOwners.flatMap((id) => virtual.module(id) ?? [])) needed.add(owner);
    }
    const all = [...needed];
    const models = soundModels(site, new Set(all.flatMap((translation) => translation.models)));
    const callees = new Map(all.flatMap((translation) => [...translation.callees]));
    const texts = new Map(all.flatMap(({ files }) => files).map((file) => [file.path, file.text]));
    const ambient = ambientText(
      models,
      callees,
      all.some(({ needsNode }) => needsNode),
    );
    return { texts: texts.set(slashed(path.join(this.#folder, 'vengeance-check.d.ts')), ambient), models };
  }

  #diagnostics(texts: ReadonlyMap<string, string>, paths: readonly string[]): Diagnostic[] {
    try {
      if (!this.#session?.isCurrent) this.reset();
      this.#session ??= new Session(this.#start(), this.#folder);
      return this.#session.diagnostics(texts, paths);
    } catch (cause) {
      this.reset();
      if (cause instanceof VengeanceError) throw cause;
      throw new VengeanceError('TYPESCRIPT_FAILED', {
        message: `TypeScript failed: ${headlineOf(messageOf(cause))}`,
        fix: 'See whether `npx tsc --version` runs. If it does not, install TypeScript again.',
        cause,
      });
    }
  }
}

function placeOf({ at, length }: TypeFault): string {
  return `${at.line}:${at.column}:${length}:${at.file.filename}`;
}

function ownViews(site: Site): string[] {
  return ifSound(() => site.viewFiles()) ?? [];
}

/** The modules that these files are, or else all. One that a theme hides counts, and one of a package does not. */
function modulesIn(site: Site, filenames: readonly string[] | undefined): ModuleId[] {
  const nameOf = (file: string): string => `${path.basename(path.dirname(file))}.${path.basename(file, '.md')}`;
  const find = site.context.memo((inputs) => {
    const roots = inputs.use(site.context.roots);
    const ids: ModuleId[] = [];
    for (const name of new Set(filenames?.map(nameOf) ?? site.namesInRoots())) {
      for (let hiddenBy = 0; ; hiddenBy++) {
        const found = findModule(name, roots, inputs, hiddenBy);
        if (!found) break;
        const isOwn = !found.root.split(path.sep).includes('node_modules');
        if (filenames ? filenames.includes(found.path) : isOwn) ids.push({ name, hiddenBy });
      }
    }
    return ids;
  });
  return ifSound(() => find.get()) ?? [];
}

/** These models and all that they name. TypeScript takes one that is left out, as broken, for `any`. */
function soundModels(site: Site, names: Set<string>): Models {
  const models = new Map<string, Declaration>();
  for (const name of names) {
    const declaration = ifSound(() => site.models.file(name).get())?.declaration;
    if (!declaration) continue;
    models.set(name, declaration);
    for (const reference of declaration.references) names.add(reference.name);
  }
  return models;
}
