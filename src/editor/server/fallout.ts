import type { Summary } from '../protocol/api.ts';
import type { Problem } from '../protocol/files.ts';
import type { Field } from '../protocol/module.ts';
import { isRead } from '../samples/index.ts';
import type { Entry } from './catalogue/index.ts';
import type { CompiledProject } from './project.ts';

/** So that an edit costs no more in a large site. */
const MOST_CHECKED = 20;
const MOST_NAMED = 5;
const OF_NO_CONSEQUENCE = ['line', 'description', 'message'];

/** What an edit has done to the files that use this one. They are looked at only if what it offers them has changed. */
export function falloutOf({ listed, summary: before }: Entry, project: CompiledProject): Problem[] {
  const entry = project.catalogue.at(listed.file);
  if (!entry || entry.summary.isBroken || offerOf(entry.summary) === offerOf(before)) return [];
  const direct = usersOf([entry], project);
  // A model's rules also judge what is passed to the modules that name it.
  const users = entry.summary.kind === 'model' ? [...new Set([...direct, ...usersOf(direct, project)])] : direct;
  const checked = users.slice(0, MOST_CHECKED);
  const problems = [...failures(checked, project), ...staleReads(before, entry.summary, checked, project)];
  if (problems.length === 0 || users.length === checked.length) return problems;
  const rest = `Only ${MOST_CHECKED} of its ${users.length} users were checked: run \`vengeance check\`.`;
  return problems.map((problem) => ({ ...problem, fix: `${problem.fix} ${rest}` }));
}

function offerOf({ kind, fields, undeclared, slots, blocks }: Summary): string {
  return JSON.stringify([kind, fields, undeclared, slots, blocks], (key, value) =>
    OF_NO_CONSEQUENCE.includes(key) ? undefined : value,
  );
}

function usersOf(used: readonly Entry[], { catalogue }: CompiledProject): Entry[] {
  const names = new Set(used.map(({ listed }) => listed.name));
  const files = new Set(used.map(({ listed }) => listed.file));
  return catalogue.entries.filter(
    ({ listed, parts, summary }) =>
      !files.has(listed.file) &&
      (summary.uses.some(({ name }) => names.has(name)) || parts.some((part) => files.has(part))),
  );
}

function failures(users: readonly Entry[], { checker }: CompiledProject): Problem[] {
  const failing = users.flatMap((user) =>
    checker
      .errorsOf(user)
      .slice(0, 1)
      .map((error) => ({ user, error })),
  );
  const [first] = failing;
  if (!first) return [];
  const cause = checker.describe(first.error, first.user.listed.file);
  const paths = pathsOf(failing.map(({ user }) => user));
  const message = `Saved, but ${paths} ${failing.length === 1 ? 'does' : 'do'} not compile now.`;
  return [{ ...cause, severity: 'warning', message, fix: `${cause.path}, line ${cause.line}: ${cause.message}` }];
}

/** To read a field that a model has lost is no error: it only prints nothing. */
function staleReads(before: Summary, model: Summary, users: readonly Entry[], project: CompiledProject): Problem[] {
  if (model.kind !== 'model') return [];
  const kept = new Set(flattened(model.fields).map(({ path }) => path.join('.')));
  const isLost = (path: readonly string[]): boolean => path.length > 0 && !kept.has(path.join('.'));
  const lost = flattened(before.fields).filter(({ path }) => isLost(path) && !isLost(path.slice(0, -1)));
  return lost.flatMap(({ path }): Problem[] => {
    const readers = users.filter((user) => {
      const holders = flattened(user.summary.fields).filter(({ type }) => type === model.name);
      const target = holders.length > 0 && project.checker.targetOf(user);
      return target && holders.some((holder) => isRead(['$', ...holder.path, ...path], target, project.site));
    });
    if (readers.length === 0) return [];
    const message = `Saved, but \`${path.join('.')}\` is still read in ${pathsOf(readers)}.`;
    return [{ severity: 'warning', message, fix: "Change it there, and in your app's own code." }];
  });
}

function flattened(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => [field, ...flattened(field.fields)]);
}

export function pathsOf(entries: readonly Entry[]): string {
  const paths = entries.slice(0, MOST_NAMED).map(({ summary }) => summary.path);
  const more = entries.length - paths.length;
  return new Intl.ListFormat('en-GB').format(more > 0 ? [...paths, `${more} more`] : paths);
}
