import { attempt } from '../../diagnostics/outcome.ts';
import { allFields } from '../edits/fields/read.ts';
import { subjectOf } from '../preview/subject.ts';
import type { Summary } from '../protocol/api.ts';
import type { EditorProblem } from '../protocol/files.ts';
import { isRead } from '../samples/index.ts';
import type { CatalogueEntry } from './catalogue/index.ts';
import type { CompiledProject } from './project.ts';

/** Only so many dependents are compiled, so that an edit costs no more in a large site. */
const MOST_CHECKED = 20;
const MOST_NAMED = 5;
const IGNORED_KEYS = ['line', 'description', 'message'];

/**
 * Warns of the files that use this one and that an edit has broken. They are checked only if its fields, slots or
 * blocks have changed.
 */
export function brokenDependentsOf(edited: CatalogueEntry, project: CompiledProject): EditorProblem[] {
  const { listed, summary: before } = edited;
  const entry = project.catalogue.at(listed.file);
  if (!entry || entry.summary.isBroken || interfaceOf(entry.summary) === interfaceOf(before)) return [];
  const direct = dependentsOf([entry], project);
  // A model's rules also judge what is passed to the modules that name it.
  const dependents =
    entry.summary.kind === 'model' ? [...new Set([...direct, ...dependentsOf(direct, project)])] : direct;
  const checked = dependents.slice(0, MOST_CHECKED);
  const problems = [
    ...failures(checked, project),
    ...brokenExamples(entry, project),
    ...staleReads(before, entry.summary, checked, project),
  ];
  if (problems.length === 0 || dependents.length === checked.length) return problems;
  const rest = `Only ${MOST_CHECKED} of its ${dependents.length} users were checked: run \`vengeance check\`.`;
  return problems.map((problem) => ({ ...problem, fix: `${problem.fix} ${rest}` }));
}

function interfaceOf({ kind, fields, undeclared, slots, blocks }: Summary): string {
  return JSON.stringify([kind, fields, undeclared, slots, blocks], (key, value) =>
    IGNORED_KEYS.includes(key) ? undefined : value,
  );
}

function dependentsOf(used: readonly CatalogueEntry[], { catalogue }: CompiledProject): CatalogueEntry[] {
  const names = new Set(used.map(({ listed }) => listed.name));
  const files = new Set(used.map(({ listed }) => listed.file));
  return catalogue.entries.filter(
    ({ listed, parts, summary }) =>
      !files.has(listed.file) &&
      (summary.uses.some(({ name }) => names.has(name)) || parts.some((part) => files.has(part))),
  );
}

function failures(dependents: readonly CatalogueEntry[], { checker }: CompiledProject): EditorProblem[] {
  const failing = dependents.flatMap((dependent) => {
    const [error] = checker.errorsOf(dependent);
    return error ? { dependent, error } : [];
  });
  const [first] = failing;
  if (!first) return [];
  const cause = checker.describe(first.error, first.dependent.listed.file);
  const paths = pathsOf(failing.map(({ dependent }) => dependent));
  const message = `Saved, but ${paths} ${failing.length === 1 ? 'does' : 'do'} not compile now.`;
  return [{ ...cause, severity: 'warning', message, fix: `${cause.path}, line ${cause.line}: ${cause.message}` }];
}

/** The Examples that no longer compile: a module's own, and those of others that name it. */
function brokenExamples(edited: CatalogueEntry, project: CompiledProject): EditorProblem[] {
  const { catalogue, checker, site, forPreviews } = project;
  const names = [edited, ...(edited.summary.kind === 'model' ? dependentsOf([edited], project) : [])].map(
    ({ listed }) => listed.name,
  );
  const examples = catalogue.entries.flatMap((entry) =>
    entry.summary.examples.flatMap((code, index) =>
      names.some((name) => code.includes(name)) ? { entry, index } : [],
    ),
  );
  const failing = examples.slice(0, MOST_CHECKED).flatMap(({ entry, index }) => {
    const { listed, summary } = entry;
    const link = (): unknown => subjectOf({ entry: summary, filename: listed.file }, index, site, forPreviews);
    const error = checker.targetOf(entry) && attempt(link).error;
    return error ? { entry, cause: checker.describe(error, listed.file) } : [];
  });
  const [first] = failing;
  if (!first) return [];
  const paths = pathsOf([...new Set(failing.map(({ entry }) => entry))]);
  const message = `Saved, but ${failing.length === 1 ? `an Example in ${paths} does` : `Examples in ${paths} do`} not compile now.`;
  return [{ ...first.cause, severity: 'warning', message, fix: `Line ${first.cause.line}: ${first.cause.message}` }];
}

/** Warns where a field that the model has lost is still read. That compiles, and prints nothing. */
function staleReads(
  before: Summary,
  model: Summary,
  dependents: readonly CatalogueEntry[],
  project: CompiledProject,
): EditorProblem[] {
  if (model.kind !== 'model') return [];
  const kept = new Set(allFields(model.fields).map(({ path }) => path.join('.')));
  const isLost = (path: readonly string[]): boolean => path.length > 0 && !kept.has(path.join('.'));
  const lost = allFields(before.fields).filter(({ path }) => isLost(path) && !isLost(path.slice(0, -1)));
  return lost.flatMap(({ path }): EditorProblem[] => {
    const readers = dependents.filter((dependent) => {
      const holders = allFields(dependent.summary.fields).filter(({ type }) => type === model.name);
      const target = holders.length > 0 && project.checker.targetOf(dependent);
      return target && holders.some((holder) => isRead(['$', ...holder.path, ...path], target, project.site));
    });
    if (readers.length === 0) return [];
    const message = `Saved, but \`${path.join('.')}\` is still read in ${pathsOf(readers)}.`;
    return [{ severity: 'warning', message, fix: "Change it there, and in your app's own code." }];
  });
}

export function pathsOf(entries: readonly CatalogueEntry[]): string {
  const paths = entries.slice(0, MOST_NAMED).map(({ summary }) => summary.path);
  const more = entries.length - paths.length;
  return new Intl.ListFormat('en-GB').format(more > 0 ? [...paths, `${more} more`] : paths);
}
