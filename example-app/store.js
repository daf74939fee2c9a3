const { compare } = new Intl.Collator('en');

/** Lower case with no accents, so that "chloe" finds Chloé. */
const fold = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Contacts with no value come last in either direction. */
const byText = (field, direction) => (a, b) =>
  !a[field] - !b[field] || direction * compare(a[field] ?? '', b[field] ?? '');

/** The orders that `search` knows, by name. The first is the default. */
export const SORTS = [
  { name: 'name', label: 'Name, A to Z', compare: byText('name', 1) },
  { name: '-name', label: 'Name, Z to A', compare: byText('name', -1) },
  { name: 'company', label: 'Company, A to Z', compare: byText('company', 1) },
  { name: '-company', label: 'Company, Z to A', compare: byText('company', -1) },
  { name: 'group', label: 'Group, A to Z', compare: byText('group', 1) },
  { name: '-group', label: 'Group, Z to A', compare: byText('group', -1) },
  { name: 'newest', label: 'Newest first', compare: (a, b) => b.id - a.id },
];

/** Contacts in memory. An `id` grows with each one added, and a contact's `version` with each change to it. */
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
    return [...this.#contacts.values()].sort(SORTS[0].compare);
  }

  /** Those in `group`, if there is one, who have every word of `q`. Where `sort` ties, they go by name. */
  search({ q, group, sort }) {
    const words = fold(q).split(/\s+/);
    const hasEveryWord = ({ name, email, phone, company, role }) => {
      const text = fold([name, email, phone, company, role].join(' '));
      return words.every((word) => text.includes(word));
    };
    return this.all()
      .filter((contact) => (!group || contact.group === group) && hasEveryWord(contact))
      .sort(SORTS.find(({ name }) => name === sort).compare);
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
    const contact = { ...fields, id, version: (this.get(id)?.version ?? 0) + 1 };
    this.#contacts.set(id, contact);
    return contact;
  }

  remove(id) {
    this.#contacts.delete(id);
  }
}
