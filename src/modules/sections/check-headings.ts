// Any heading that names no section is documentation, so a slip such as `## Stlye` or `### Style` would switch code off
// in silence. This file looks at each such heading, and refuses it if it is nearly a section's, and has a fence under it
// which that section would take. Cases that are less sure are warnings, in `left-out.ts`.

import { VengeanceError } from '../../diagnostics/error.ts';
import type { Block, HeadingBlock } from '../markdown/blocks.ts';
import { type Chapter, fencesIn, fencesOf } from './chapters.ts';
import { fits, languageOf } from './info.ts';
import { MODULE_SECTIONS, SECTION_NAMES, SECTIONS, type SectionName } from './kinds.ts';
import { sectionMisspelled, sectionTitled, sectionWithRemark } from './titles.ts';

/** A heading that starts no section, with what stands directly under it. */
interface OtherHeading {
  readonly heading: HeadingBlock;
  readonly blocks: Block[];
  readonly chapter: Chapter;
}

type FilledSections = ReadonlySet<SectionName>;

const OR_RENAME = 'If this is documentation, give it another title.';

/** Refuses a heading that was meant to start a section. */
export function checkHeadings(chapters: readonly Chapter[]): void {
  const present = new Set(SECTION_NAMES.filter((name) => fencesOf(chapters, name).length > 0));
  const title = chapters[1]?.heading;
  for (const other of chapters.flatMap(otherHeadingsIn)) {
    if (other.heading.level === 2 && other.heading.form !== 'unspaced') checkSpelling(other, present);
    else checkForm(other, present, other.heading === title);
  }
}

function otherHeadingsIn(chapter: Chapter): OtherHeading[] {
  const others: OtherHeading[] = [];
  for (const block of chapter.blocks) {
    if (block.kind === 'heading') others.push({ heading: block, blocks: [], chapter });
    else others.at(-1)?.blocks.push(block);
  }
  if (!chapter.heading || chapter.section) return others;
  // A `##` heading owns its subheadings, as a section would. A `#` heading owns only what comes before the first of them.
  const firstSubheading = chapter.heading.level === 2 ? -1 : chapter.blocks.findIndex(({ kind }) => kind === 'heading');
  const blocks = chapter.blocks.slice(0, firstSubheading < 0 ? undefined : firstSubheading);
  return [{ heading: chapter.heading, blocks, chapter }, ...others];
}

function checkSpelling({ heading, blocks }: OtherHeading, present: FilledSections): void {
  const remarked = sectionWithRemark(heading.title);
  // `Template (old)` beside a Template, and `Example (compact)` anywhere, are documentation.
  const isRemarkLost = remarked && remarked !== 'Examples' && !present.has(remarked);
  const meant = isRemarkLost ? remarked : sectionMisspelled(heading.title);
  if (!meant || !couldStart(meant, blocks, present)) return;
  throw new VengeanceError('MISSPELLED_HEADING', {
    message: `\`## ${heading.title.trim().slice(0, 60)}\` is not a section, so the code under it would be ignored.`,
    fix: `Did you mean \`## ${meant}\`? ${OR_RENAME}`,
    at: heading.at,
  });
}

function checkForm(other: OtherHeading, present: FilledSections, isTitle: boolean): void {
  const { heading, blocks, chapter } = other;
  const meant = sectionTitled(heading.title);
  if (!meant || meant === chapter.section || !couldStart(meant, blocks, present)) return;
  if (!losesCode(other, meant, present, isTitle)) return;
  const cause =
    heading.level === 2
      ? 'Markdown needs a space after `##`'
      : `it is at level ${heading.level}, and sections have second-level headings`;
  throw new VengeanceError('MALFORMED_HEADING', {
    message: `This heading does not start the ${meant} section: ${cause}.`,
    fix: `Write \`## ${meant}\`. ${OR_RENAME}`,
    at: heading.at,
  });
}

function couldStart(section: SectionName, blocks: readonly Block[], present: FilledSections): boolean {
  if (section === 'Model' && MODULE_SECTIONS.some((name) => present.has(name))) return false;
  return fencesIn(blocks).some((fence) => fits(fence, section));
}

/** Tells a section at the wrong level from a title or a subheading that happens to have a section's name. */
function losesCode(
  { heading, blocks, chapter }: OtherHeading,
  meant: SectionName,
  present: FilledSections,
  isTitle: boolean,
): boolean {
  const inCode = chapter.section !== undefined && chapter.section !== 'Examples';
  if (meant === 'Examples' && !inCode) return false;
  if (heading.level === 2) return true;
  if (meant === 'Template' && !present.has(meant) && !present.has('Model')) return true;
  // A fence with no language is as likely to belong to the section that it stands in.
  if (inCode) return fencesIn(blocks).some((fence) => languageOf(fence) !== undefined && fits(fence, meant));
  if (heading.level > 2 && chapter.heading?.level === 2) return meant === 'Model' && !present.has(meant);
  return !present.has(meant) || (SECTIONS[meant].fences === 'several' && !isTitle);
}
