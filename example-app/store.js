/** Contacts in memory. An id is a number that grows with each one added. */
export class ContactStore {
  #contacts = new Map();
  #lastId = 0;

  constructor(contacts) {
    for (const contact of contacts) this.add(contact);
  }

  get size() {
    return this.#contacts.size;
  }

  /** By name. */
  all() {
    return [...this.#contacts.values()].sort((a, b) => a.name.localeCompare(b.name, 'en'));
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
