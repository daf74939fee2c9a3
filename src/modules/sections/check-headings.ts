import { VengeanceError } from '../../diagnostics/error.ts';
import type { Block, HeadingBlock } from '../markdown/blocks.ts';
import { fits, languageOf } from './info.ts';
import { MODULE_SECTIONS, SECTION_NAMES, SECTIONS, type SectionName } from './kinds.ts';
import { fencesIn, fencesOf, type Part } from './outline.ts';
import { sectionMisspelled, sectionTitled, sectionWithRemark } from './titles.ts';

/** A heading that starts no section, with what stands directly under it. */
interface Stray {
  readonly heading: HeadingBlock;
  readonly blocks: Block[];
  readonly part: Part;
}

type Present = ReadonlySet<SectionName>;

const OR_RENAME = 'If this is documentation, give it another title.';

/** Refuses a heading that was meant to start a section. The sign of that is code under it that the section takes. */
export function checkHeadings(parts: readonly Part[]): void {
  const present = new Set(SECTION_NAMES.filter((name) => fencesOf(parts, name).length > 0));
  const title = parts[1]?.heading;
  for (const stray of parts.flatMap(straysIn)) {
    if (stray.heading.level === 2 && stray.heading.form !== 'unspaced') checkSpelling(stray, present);
    else checkForm(stray, present, stray.heading === title);
  }
}

function straysIn(part: Part): Stray[] {
  const strays: Stray[] = [];
  for (const block of part.blocks) {
    if (block.kind === 'heading') strays.push({ heading: block, blocks: [], part });
    else strays.at(-1)?.blocks.push(block);
  }
  if (!part.heading || part.section) return strays;
  // A title is followed by all that is under it only at the second level, where it would have been a section.
  const firstSubheading = part.heading.level === 2 ? -1 : part.blocks.findIndex(({ kind }) => kind === 'heading');
  const blocks = part.blocks.slice(0, firstSubheading < 0 ? undefined : firstSubheading);
  return [{ heading: part.heading, blocks, part }, ...strays];
}

function checkSpelling({ heading, blocks }: Stray, present: Present): void {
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

function checkForm(stray: Stray, present: Present, isTitle: boolean): void {
  const { heading, blocks, part } = stray;
  const meant = sectionTitled(heading.title);
  if (!meant || meant === part.section || !couldStart(meant, blocks, present)) return;
  if (!losesCode(stray, meant, present, isTitle)) return;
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

function couldStart(section: SectionName, blocks: readonly Block[], present: Present): boolean {
  if (section === 'Model' && MODULE_SECTIONS.some((name) => present.has(name))) return false;
  return fencesIn(blocks).some((fence) => fits(fence, section));
}

/** Tells a section at the wrong level from a title or a subheading that happens to have a section's name. */
function losesCode({ heading, blocks, part }: Stray, meant: SectionName, present: Present, isTitle: boolean): boolean {
  const inCode = part.section !== undefined && part.section !== 'Examples';
  if (meant === 'Examples' && !inCode) return false;
  if (heading.level === 2) return true;
  if (meant === 'Template' && !present.has(meant) && !present.has('Model')) return true;
  // A fence with no language is as likely to belong to the section that it stands in.
  if (inCode) return fencesIn(blocks).some((fence) => languageOf(fence) !== undefined && fits(fence, meant));
  if (heading.level > 2 && part.heading?.level === 2) return meant === 'Model' && !present.has(meant);
  return !present.has(meant) || (SECTIONS[meant].fences === 'several' && !isTitle);
}
