import { VengeanceError } from '../diagnostics/error.ts';
import { finish, lockedModule, type Report } from './finish.ts';
import { beginJob, type Settings } from './job.ts';
import { findUsers, reach, stillNeeded } from './usage.ts';

/** Deletes a module, and what came with it and is no longer used. */
export async function remove(name: string, settings: Settings): Promise<Report> {
  const job = beginJob(settings);
  const { lock, workspace, force } = job;
  lockedModule(job, name);
  const users = await findUsers(workspace, lock);
  const others = new Map([...lock.modules].filter(([other]) => other !== name));
  const brought = reach(lock, [name]);
  // One that it did not bring stays, even if nothing is seen to use it.
  const needed = stillNeeded({ ...lock, modules: others }, users, (other) => !brought.has(other));

  const own = users.filter((user) => user.locked === undefined && user.uses(name)).map(({ label }) => label);
  const added = [...needed].filter(
    (other) =>
      others.get(other)?.needs.includes(name) || users.some((user) => user.locked === other && user.uses(name)),
  );
  const list = [...own, ...added].map((user) => `\n  ${user}`).join('');
  if (list && !force) {
    const fix = 'Take it out of those first, or pass `--force`.';
    throw new VengeanceError('STILL_USED', { message: `${name} is still used by:${list}`, fix });
  }
  if (list) job.warnings.add(`${name} is still used by:${list}`);
  return finish(job, new Map([...others].filter(([other]) => needed.has(other))), new Map(), users);
}
