import { VengeanceError } from '../../diagnostics/error.ts';
import { type Position, positionAt } from '../../diagnostics/position.ts';
import { didYouMean, nearest } from '../../diagnostics/suggest.ts';
import type { FenceBlock } from '../markdown/fence.ts';
import { SECTION_NAMES, SECTIONS, type SectionName } from './kinds.ts';

/** What the opening line of a fence says. */
export interface FenceInfo {
  /** The language has its usual name, and is undefined where none is given. */
  readonly language: string | undefined;
  readonly flags: ReadonlySet<string>;
}

const ALIASES = new Map(
  Object.entries({
    jade: 'pug',
    javascript: 'js',
    ecmascript: 'js',
    es6: 'js',
    mjs: 'js',
    cjs: 'js',
    typescript: 'ts',
    mts: 'ts',
    cts: 'ts',
    yml: 'yaml',
    jsonc: 'json',
    json5: 'json',
    styl: 'stylus',
  }),
);
const ALL_FLAGS = SECTION_NAMES.flatMap((name) => SECTIONS[name].flags);
/** Outside the Scripts section, a fence that is marked just `server` is in a language of that name. */
const NO_LANGUAGES = ALL_FLAGS.filter((flag) => flag !== 'server');
const WORD = /[^\s,{}]+/g;
const LONGEST_SHOWN = 40;

/** The language that a fence is marked with, if any. */
export function languageOf(fence: FenceBlock, section?: SectionName): string | undefined {
  const word = languageWord(fence, section)?.[0];
  return word === undefined ? undefined : languageNamed(word);
}

/** The usual name of a language: `js` for `JavaScript`. */
export function languageNamed(word: string): string {
  const name = word.toLowerCase().replace(/^\./, '');
  return ALIASES.get(name) ?? name;
}

/** The words of a fence's opening line that are flags, of whichever section. */
export function flagsOf(fence: FenceBlock): string[] {
  const words = fence.info.text.toLowerCase().match(WORD) ?? [];
  return [...new Set(words)].filter((word) => ALL_FLAGS.includes(word));
}

/** Whether a fence is marked with one of a section's own languages, or with none. */
export function fits(fence: FenceBlock, section: SectionName): boolean {
  const language = languageOf(fence);
  return language === undefined || SECTIONS[section].languages.includes(language);
}

/** The language and flags of a fence, checked against its section. */
export function readInfo(fence: FenceBlock, section: SectionName): FenceInfo {
  const { flags: allowed } = SECTIONS[section];
  const language = languageOf(fence, section);
  const languageOffset = languageWord(fence, section)?.index;
  const flags = new Set<string>();

  for (const { 0: word, index } of fence.info.text.matchAll(WORD)) {
    const flag = word.toLowerCase();
    if (allowed.includes(flag)) {
      flags.add(flag);
    } else if (index !== languageOffset || nearest(flag, allowed)) {
      throw unknownFlag(word, section, positionAt(fence.info, index));
    } else if (language !== undefined && !takesLanguage(section, language)) {
      throw wrongLanguage(language, section, positionAt(fence.info, index));
    }
  }
  return { language, flags };
}

function languageWord(fence: FenceBlock, section?: SectionName): RegExpExecArray | undefined {
  const flags = section === 'Scripts' ? ALL_FLAGS : NO_LANGUAGES;
  for (const word of fence.info.text.matchAll(WORD)) if (!flags.includes(word[0].toLowerCase())) return word;
  return undefined;
}

function homeOf(language: string): SectionName | undefined {
  return SECTION_NAMES.find((name) => SECTIONS[name].languages.includes(language));
}

/** Style takes any language that is not another section's, since it may be that of a preprocessor. */
function takesLanguage(section: SectionName, language: string): boolean {
  return SECTIONS[section].languages.includes(language) || (section === 'Style' && homeOf(language) === undefined);
}

function wrongLanguage(language: string, section: SectionName, at: Position): VengeanceError {
  const { languages } = SECTIONS[section];
  const home = homeOf(language);
  const move = home ? `Move it under \`## ${home}\`` : `Write it in \`${languages[0]}\``;
  return new VengeanceError('WRONG_LANGUAGE', {
    message: `The ${section} section takes ${either(languages)}, but this fence is in ${quote(language)}.`,
    fix:
      (home ? undefined : didYouMean(language, [...languages, ...aliasesOf(languages)])) ??
      `${move}. If it is documentation, put it under a heading of its own, such as \`## Notes\`.`,
    at,
  });
}

function unknownFlag(flag: string, section: SectionName, at: Position): VengeanceError {
  const { flags } = SECTIONS[section];
  const home = SECTION_NAMES.find((name) => SECTIONS[name].flags.includes(flag.toLowerCase()));
  const hint = home ? `It is a flag of the ${home} section.` : didYouMean(flag, flags);
  const rule = flags.length > 0 ? `Write ${either(flags)}, or remove it.` : 'Remove it: this section takes no flags.';
  return new VengeanceError('UNKNOWN_FLAG', {
    message: `Unknown flag ${quote(flag)} on a fence of the ${section} section.`,
    fix: hint ? `${hint} ${rule}` : rule,
    at,
  });
}

function aliasesOf(languages: readonly string[]): string[] {
  return [...ALIASES].filter(([, language]) => languages.includes(language)).map(([alias]) => alias);
}

function either(words: readonly string[]): string {
  return words.map(quote).join(' or ');
}

function quote(word: string): string {
  return `\`${word.length > LONGEST_SHOWN ? `${word.slice(0, LONGEST_SHOWN)}…` : word}\``;
}
