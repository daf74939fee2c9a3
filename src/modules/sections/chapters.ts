import { ifSound } from '../../diagnostics/outcome.ts';
import type { Block, HeadingBlock } from '../markdown/blocks.ts';
import type { FenceBlock } from '../markdown/fence.ts';
import { fits, languageOf, readInfo } from './info.ts';
import { SECTIONS, type SectionName } from './kinds.ts';
import { sectionTitled } from './titles.ts';

/** A `#` or `##` heading, with all that stands under it. */
export interface Chapter {
  /** What comes before the file's first heading is a chapter with none. */
  readonly heading: HeadingBlock | undefined;
  /** A chapter that is no section is documentation. */
  readonly section: SectionName | undefined;
  readonly blocks: readonly Block[];
}

/** Cuts a file into its sections and the documentation between them. */
export function chaptersOf(blocks: readonly Block[]): Chapter[] {
  let current: Block[] = [];
  const groups: [HeadingBlock | undefined, Block[]][] = [[undefined, current]];
  for (const block of blocks) {
    if (block.kind === 'heading' && block.level <= 2 && block.form !== 'unspaced') {
      current = [];
      groups.push([block, current]);
    } else {
      current.push(block);
    }
  }
  const secondLevel = new Set(groups.map(([heading]) => heading?.level === 2 && sectionTitled(heading.title)));

  const chapters = groups.map(([heading, under], index): Chapter => {
    const named = heading && sectionTitled(heading.title);
    if (!named || heading.level === 2) return { heading, section: named, blocks: under };
    // A line of `=` underlines a section as well as one of `-` does, unless it marks the title of the file.
    const isTitle = index === 1 && secondLevel.has(named);
    const holdsCode = heading.form === 'underlined' && fencesIn(under).some((fence) => fits(fence, named));
    return { heading, section: holdsCode && !isTitle ? named : undefined, blocks: under };
  });

  const filled = new Set(chapters.map(({ section, blocks }) => fencesIn(blocks).length > 0 && section));
  const joined: Chapter[] = [];
  for (const chapter of chapters) {
    const above = joined.at(-1);
    if (!above || !continues(above, chapter, filled)) joined.push(chapter);
    else {
      joined[joined.length - 1] = { ...above, blocks: [...above.blocks, ...chapter.blocks] };
      if (fencesIn(chapter.blocks).length > 0) filled.add(above.section);
    }
  }
  return joined;
}

/**
 * A `---` under a table, an image, a link definition or a tag is meant as a rule, and the section goes on below it.
 * Where that would be an error, or a fence has no language to judge by, the section ends, and `left-out.ts` warns.
 */
function continues(
  { section }: Chapter,
  { heading, blocks, section: own }: Chapter,
  filled: ReadonlySet<unknown>,
): boolean {
  if (!section || own || heading?.underlines !== 'markup') return false;
  const fences = fencesIn(blocks);
  const hasRoom = SECTIONS[section].fences === 'several' || fences.length <= (filled.has(section) ? 0 : 1);
  const isTaken = (fence: FenceBlock): boolean =>
    fence.closed &&
    languageOf(fence) !== undefined &&
    fits(fence, section) &&
    !!ifSound(() => readInfo(fence, section));
  return (
    hasRoom && blocks.every((block) => (block.kind === 'fence' ? isTaken(block) : !block.kind.startsWith('indented')))
  );
}

export function fencesIn(blocks: readonly Block[]): FenceBlock[] {
  return blocks.filter((block) => block.kind === 'fence');
}

/** The fences of a section, whose heading may be repeated. */
export function fencesOf(chapters: readonly Chapter[], section: SectionName): FenceBlock[] {
  return chapters.flatMap((chapter) => (chapter.section === section ? fencesIn(chapter.blocks) : []));
}
