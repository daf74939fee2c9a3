import { parseSource, placeOf, revisionOf } from '../modules/source.ts';
import { finish, lockedModule, type SharingReport } from './finish.ts';
import { beginJob, type SharingJob, type SharingSettings } from './job.ts';
import { pathOf } from './paths.ts';
import { withFetched } from './plan.ts';
import { type ModuleRequest, resolve } from './resolve.ts';
import { type DeclaredDependency, declaredDependencies, findDependents, reach, stillNeeded } from './usage.ts';

/** Moves one module, or all, to what their sources now hold. One that came with another moves with it. */
export async function update(only: string | undefined, settings: SharingSettings): Promise<SharingReport> {
  const job = beginJob(settings);
  const { lock } = job;
  const declared = declaredDependencies(job);
  const isNeeded = (name: string): boolean => [...lock.modules.values()].some(({ needs }) => needs.includes(name));
  const tops = [...lock.modules]
    .filter(([name, { direct }]) => direct || !isNeeded(name) || declared.some((line) => line.name === name))
    .map(([name]) => name);
  const chosen = only === undefined ? tops : topsFor(job, only, tops);

  const others = tops.filter((name) => !chosen.includes(name));
  // What the others need stays as it is, or is a conflict.
  const held = reach(lock, others);
  const replaceable = new Set([...chosen, ...[...reach(lock, chosen)].filter((name) => !held.has(name))]);
  const wants: ModuleRequest[] = [];
  for (const name of chosen) wants.push(...(await newestOf(job, name, declared)));
  const fetched = await resolve(job, wants, replaceable);

  const dependents = await findDependents(job);
  const merged = new Map([...lock.modules, ...[...fetched].map(([name, { entry }]) => [name, entry] as const)]);
  const staying = dependents.filter(({ locked }) => locked === undefined || !fetched.has(locked));
  // An unused module is removed only if it is this update that leaves it unused.
  const stays = (name: string): boolean => fetched.has(name) || !replaceable.has(name);
  const needed = stillNeeded({ ...lock, modules: merged }, staying, stays);
  const kept = new Map([...merged].filter(([name]) => needed.has(name)));
  return finish(job, withFetched(job, fetched, kept), fetched, dependents);
}

function topsFor(job: SharingJob, name: string, tops: readonly string[]): string[] {
  lockedModule(job, name);
  const above = tops.includes(name) ? [] : tops.filter((top) => reach(job.lock, [top]).has(name));
  return above.length > 0 ? above : [name];
}

/** The project's own Dependencies sections come before the lockfile. */
async function newestOf(
  job: SharingJob,
  name: string,
  declared: readonly DeclaredDependency[],
): Promise<ModuleRequest[]> {
  const module = lockedModule(job, name);
  const lines = declared.filter(
    (line) => line.name === name && (!module.direct || placeOf(line.source) === module.source),
  );
  for (const { source, by } of lines) {
    if (revisionOf(source)) job.warnings.add(`${name} is held at the revision in the Dependencies section of ${by}.`);
  }
  if (lines.length > 0) return lines.map(({ source, by }) => ({ name, source, by: [by] }));
  return [{ name, by: [], reader: await job.open(parseSource(module.source)), path: module.path ?? pathOf(name) }];
}
