import { VengeanceError } from '../diagnostics/error.ts';
import { finish, lockedModule, type SharingReport } from './finish.ts';
import { beginJob, type SharingSettings } from './job.ts';
import { findDependents, reach, stillNeeded } from './usage.ts';

/** Deletes a module, and what came with it and is no longer used. */
export async function remove(name: string, settings: SharingSettings): Promise<SharingReport> {
  const job = beginJob(settings);
  const { lock, force } = job;
  lockedModule(job, name);
  const dependents = await findDependents(job);
  const others = new Map([...lock.modules].filter(([other]) => other !== name));
  const brought = reach(lock, [name]);
  // A module that this one did not bring stays, even if nothing is seen to use it.
  const needed = stillNeeded({ ...lock, modules: others }, dependents, (other) => !brought.has(other));

  const own = dependents
    .filter((dependent) => dependent.locked === undefined && dependent.uses(name))
    .map(({ label }) => label);
  const added = [...needed].filter(
    (other) =>
      others.get(other)?.needs.includes(name) ||
      dependents.some((dependent) => dependent.locked === other && dependent.uses(name)),
  );
  const list = [...own, ...added].map((dependent) => `\n  ${dependent}`).join('');
  if (list && !force) {
    const fix = 'Take it out of those first, or pass `--force`.';
    throw new VengeanceError('STILL_USED', { message: `${name} is still used by:${list}`, fix });
  }
  if (list) job.warnings.add(`${name} is still used by:${list}`);
  return finish(job, new Map([...others].filter(([other]) => needed.has(other))), new Map(), dependents);
}
