import type { Json } from '../protocol/files.ts';
import type { ValueContext } from './context.ts';

const PEOPLE = ['Maya Okafor', 'Jonas Lindqvist', 'Priya Raman'];
const PICTURE_COLOURS = ['%23c7d2fe', '%23fde68a', '%23bbf7d0'];
const DAY_MS = 24 * 60 * 60 * 1000;
/** The date is fixed, so that a sample is the same each time. */
const FIRST_DATE = Date.UTC(2024, 2, 14, 9, 30);

const OWNERS_WITH_FACES = new Set(
  'user author contact person people customer member owner account profile values form'.split(' '),
);
const ASKING = new Set('is has can should show'.split(' '));

const among = <T>(values: readonly T[], { row }: ValueContext): T => values[row % values.length] as T;
const person = (context: ValueContext): string[] => among(PEOPLE, context).split(' ');

/** A value is guessed from the last word of its name. */
const GUESSES: readonly [words: string, guess: (context: ValueContext) => Json][] = [
  ['id index position rank page', ({ row }) => row + 1],
  ['count length size quantity qty age stock', (context) => among([3, 12, 7], context)],
  ['price total amount cost balance', (context) => among([24, 129, 8.5], context)],
  ['year', ({ row }) => 2024 - row],
  ['active enabled visible open checked selected published admin favorite', ({ row }) => row % 2 === 0],
  ['disabled hidden done loading error errors', () => false],
  ['date at time birthday created updated', (context) => sampleDate(context).toISOString()],
  ['email mail', (context) => `${person(context)[0]?.toLowerCase()}@example.com`],
  ['phone tel mobile', ({ row }) => `+1 202 555 01${String(row).padStart(2, '0')}`],
  ['url href link website action', () => '#'],
  ['image img src photo picture avatar logo thumbnail', picture],
  ['color colour', (context) => among(['#4f46e5', '#d97706', '#16a34a'], context)],
  ['lang locale language', () => 'en'],
  ['currency', () => 'USD'],
  ['query search q', () => ''],
  ['author username', (context) => among(PEOPLE, context)],
  ['firstname', (context) => person(context)[0] as string],
  ['lastname surname', (context) => person(context)[1] as string],
  ['company organization employer', (context) => among(['Northwind', 'Fieldstone', 'Lumen Works'], context)],
  ['role job', (context) => among(['Designer', 'Engineer', 'Editor'], context)],
  ['city', (context) => among(['Lisbon', 'Nairobi', 'Osaka'], context)],
  [
    'description summary body bio notes excerpt content lead',
    () => 'A sentence or two, to show how longer text sits here.',
  ],
];
const BY_WORD = new Map(GUESSES.flatMap(([words, guess]) => words.split(' ').map((word) => [word, guess] as const)));

/** A plausible value of any type, for something of which only the name is known. */
export function guessFromName(context: ValueContext): Json {
  const words = wordsOf(context.name);
  if (words.length > 1 && ASKING.has(words[0] as string)) return context.row % 2 === 0;
  const guess = BY_WORD.get(words.slice(-2).join('')) ?? BY_WORD.get(words.at(-1) ?? '');
  return guess ? guess(context) : label(context);
}

export function sampleText(context: ValueContext): string {
  const guess = guessFromName(context);
  return typeof guess === 'boolean' ? label(context) : String(guess);
}

export function sampleNumber(context: ValueContext): number {
  const guess = guessFromName(context);
  return typeof guess === 'number' ? guess : among([3, 12, 7], context);
}

export function sampleDate({ row }: ValueContext): Date {
  return new Date(FIRST_DATE + row * 45 * DAY_MS);
}

function label(context: ValueContext): string {
  const own = wordsOf(context.name);
  const owner = wordsOf(context.owner);
  const isName = own.at(-1) === 'name';
  if (isName && (owner.length === 0 || [...owner, ...own].some((word) => OWNERS_WITH_FACES.has(word)))) {
    return among(PEOPLE, context);
  }
  const text = (isName || own.at(-1) === 'title' ? [...owner, ...own] : own).join(' ') || 'text';
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}${context.row > 0 ? ` ${context.row + 1}` : ''}`;
}

function picture(context: ValueContext): string {
  const area = `%3Crect width='320' height='200' fill='${among(PICTURE_COLOURS, context)}'/%3E`;
  return `data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' width='320' height='200'%3E${area}%3C/svg%3E`;
}

function wordsOf(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').toLowerCase();
  return spaced.split(/[^\p{L}\p{N}]+/u).filter(Boolean);
}
