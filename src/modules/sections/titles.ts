import { editDistance } from '../../diagnostics/suggest.ts';
import { SECTION_NAMES, SECTIONS, type SectionName } from './kinds.ts';

const LONGEST_TITLE = 120;

const BY_SPELLING = new Map(SECTION_NAMES.flatMap((name) => SECTIONS[name].spellings.map((word) => [word, name])));

/** Words in their own right, although they are a letter or two from the name of a section. */
const ORDINARY_WORDS = new Set(
  'attributed dependent dependents modal modals mode modem modes scripted styled stylus templated'.split(' '),
);

/** The section that a heading's text names. */
export function sectionTitled(title: string): SectionName | undefined {
  return BY_SPELLING.get(plain(title));
}

/** The section that a heading names with a remark after it, as in `Style (scoped)`. */
export function sectionWithRemark(title: string): SectionName | undefined {
  const remark = title.indexOf('(');
  return remark > 0 ? sectionTitled(title.slice(0, remark)) : undefined;
}

/** The same for a remark of any form, as in `Style: dark`, `Scripts - setup` or `Style 2`. */
export function sectionBeforeRemark(title: string): SectionName | undefined {
  const remark = title.search(/(?<=\p{L}[*_`]{0,2} ?)(?:[(:,[&/–—\d]|- )/u);
  return remark > 0 ? sectionTitled(title.slice(0, remark)) : undefined;
}

/** The section that a heading's text is a slip of the hand away from. */
export function sectionMisspelled(title: string): SectionName | undefined {
  const word = plain(title);
  if (!/^\p{L}{4,14}$/u.test(word) || ORDINARY_WORDS.has(word) || BY_SPELLING.has(word)) return undefined;
  for (const [spelling, name] of BY_SPELLING) {
    // Two slips are believable only in a long word that starts right: `Samples` is not `Examples`.
    const slips = word.length > 6 && word[0] === spelling[0] ? 2 : 1;
    if (Math.abs(word.length - spelling.length) <= slips && editDistance(word, spelling) <= slips) return name;
  }
  return undefined;
}

/** A title without its decoration: emphasis, backticks, tags, an anchor, a number, an emoji or a colon. */
function plain(title: string): string {
  if (title.length > LONGEST_TITLE) return '';
  return title
    .replace(/<[^<>]*>|\{#[^{}]*\}|&nbsp;/g, ' ')
    .replace(/^[^\p{L}~]+|[^\p{L}\p{N}~]+$/gu, '')
    .toLowerCase();
}
