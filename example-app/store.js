/** Lower case with no accents, so that "chloe" finds Chloé. */
const fold = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Contacts in memory. An id is a number that grows with each one added. */
export class ContactStore {
  #contacts = new Map();
  #lastId = 0;

  constructor(contacts) {
    for (const contact of contacts) this.add(contact);
  }

  /** Those in `group` that hold every word of `query`, by name. With neither, all of them. */
  search({ query = '', group } = {}) {
    const words = fold(query).split(/\s+/);
    return [...this.#contacts.values()]
      .filter((contact) => !group || contact.group === group)
      .filter(({ name, email, phone, company, role }) => {
        const text = fold([name, email, phone, company, role].join(' '));
        return words.every((word) => text.includes(word));
      })
      .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  }

  get(id) {
    return this.#contacts.get(id);
  }

  withEmail(email) {
    return [...this.#contacts.values()].find((contact) => contact.email.toLowerCase() === email.toLowerCase());
  }

  add(fields) {
    return this.replace(++this.#lastId, fields);
  }

  replace(id, fields) {
    const contact = { ...fields, id };
    this.#contacts.set(id, contact);
    return contact;
  }

  remove(id) {
    this.#contacts.delete(id);
  }
}
