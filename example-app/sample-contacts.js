// Fictional people, with addresses and phone numbers that are reserved for examples. The oldest entry is first.
const WRITTEN = [
  {
    name: 'Felix Brandt',
    email: 'felix.brandt@example.com',
    phone: '+1 202 555 0145',
    group: 'Family',
    birthday: '1961-12-28',
  },
  {
    name: 'Ines Brandt',
    email: 'ines.brandt@example.com',
    phone: '+1 202 555 0166',
    company: 'City Library',
    role: 'Archivist',
    group: 'Family',
    birthday: '1994-02-11',
    favorite: true,
  },
  {
    name: 'Chloé Marchand',
    email: 'chloe.marchand@example.com',
    phone: '+1 202 555 0124',
    group: 'Friends',
    birthday: '1992-01-09',
    favorite: true,
    notes: 'Climbs on Tuesdays. Still has my tent.',
  },
  {
    name: 'Amara Okafor',
    email: 'amara.okafor@example.com',
    phone: '+1 202 555 0110',
    company: 'Northwind Studio',
    role: 'Design director',
    group: 'Work',
    birthday: '1988-03-14',
    favorite: true,
    notes: 'Prefers a call to a long thread. Leads the spring rebrand.',
  },
  {
    name: 'Daniel Reyes',
    email: 'daniel.reyes@example.com',
    phone: '+1 202 555 0131',
    company: 'Northwind Studio',
    role: 'Staff engineer',
    group: 'Work',
    birthday: '1985-07-21',
  },
  {
    name: 'Jonas Lindqvist',
    email: 'jonas.lindqvist@example.com',
    phone: '+1 202 555 0173',
    company: 'Fjord Cycles',
    role: 'Mechanic',
    group: 'Friends',
    birthday: '1991-08-05',
  },
  {
    name: 'Bruno Silveira',
    email: 'bruno.silveira@example.com',
    phone: '+1 202 555 0117',
    company: 'Harbor & Pine',
    role: 'Head of purchasing',
    group: 'Clients',
    birthday: '1979-11-02',
  },
  {
    name: 'Hiro Tanaka',
    email: 'hiro.tanaka@example.com',
    phone: '+1 202 555 0159',
    company: 'Northwind Studio',
    role: 'Product manager',
    group: 'Work',
    birthday: '1987-09-17',
  },
  {
    name: 'Leo Castellano',
    email: 'leo.castellano@example.com',
    phone: '+1 202 555 0187',
    company: 'Northwind Studio',
    role: 'Account manager',
    group: 'Work',
    birthday: '1983-10-12',
  },
  {
    name: 'Grace Whitfield',
    email: 'grace.whitfield@example.com',
    company: 'Copperleaf Press',
    role: 'Editor',
    group: 'Clients',
  },
  {
    name: 'Elif Demir',
    email: 'elif.demir@example.com',
    phone: '+1 202 555 0138',
    company: 'Lumen Labs',
    role: 'Founder',
    group: 'Clients',
    birthday: '1990-05-30',
    favorite: true,
    notes: 'The contract renews in September.',
  },
  {
    name: 'Kavya Nair',
    email: 'kavya.nair@example.com',
    phone: '+1 202 555 0180',
    company: 'Northwind Studio',
    role: 'Data analyst',
    group: 'Work',
    birthday: '1996-04-23',
  },
];

// The lengths of these two lists have no common factor, so no whole name comes twice.
const FIRST_NAMES = `Aaron Abena Adrian Aisha Alba Anton Arjun Beatriz Bilal Callum Carmen Cedric Dalia Dmitri Ebba
  Emeka Esther Farah Finn Gemma Gustav Hana Hugo Idris Imani Jamal Joanna Keira Kenji Lars Layla Lucia Malik Marta
  Mateo Nadia Nils Olga Oscar Paolo Priya Quentin Rafael Rosa Samir Selma Sofia Tariq Thea Tomas Uma Valeria Viktor
  Wanda Wei Ximena Yara Yusuf Zainab`.split(/\s+/);
const LAST_NAMES = `Abbott Bergman Costa Dubois Eriksen Fontaine Gallagher Haddad Ivanov Jansen Kowalski Larsen Mensah
  Novak Ortega Petrov Quinn Rossi Suzuki Torres Varga Weber`.split(/\s+/);
const COMPANIES = [
  'Alder & Finch',
  'Bluegate Freight',
  'Cobalt Works',
  'Driftwood Films',
  'Evergreen Clinic',
  'Foxglove Bakery',
];
const ROLES = ['Accountant', 'Buyer', 'Consultant', 'Designer', 'Office manager'];
const GROUPS = ['Work', 'Clients', 'Work', 'Friends', 'Clients', 'Work', 'Family'];

function generated(index) {
  const pick = (list) => list[index % list.length];
  const [first, last, group] = [FIRST_NAMES, LAST_NAMES, GROUPS].map(pick);
  return {
    name: `${first} ${last}`,
    email: `${first}.${last}@example.org`.toLowerCase(),
    phone: `+1 ${212 + Math.floor(index / 100)} 555 0${100 + (index % 100)}`,
    group,
    ...(['Work', 'Clients'].includes(group) && { company: pick(COMPANIES), role: pick(ROLES) }),
    ...(index % 9 === 0 && { birthday: new Date(Date.UTC(1965, 0, 1 + index * 26)).toISOString().slice(0, 10) }),
  };
}

export const sampleContacts = [
  ...WRITTEN,
  ...Array.from({ length: 500 - WRITTEN.length }, (_, index) => generated(index)),
];
