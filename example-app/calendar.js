import { setTimeout } from 'node:timers/promises';

const dayOf = (contact) => contact.birthday.slice(5);

/** Stands for a service on another machine, which takes `delay` milliseconds to answer. */
export function slowCalendar(store, delay) {
  return {
    /** The contacts whose birthdays come next, counting from today in UTC. */
    async upcoming(count, signal) {
      await setTimeout(delay, undefined, { signal });
      const today = new Date().toISOString().slice(5, 10);
      const isPast = (contact) => dayOf(contact) < today;
      return store
        .all()
        .filter((contact) => contact.birthday)
        .sort((a, b) => isPast(a) - isPast(b) || dayOf(a).localeCompare(dayOf(b)))
        .slice(0, count);
    },
  };
}
