import type { Block, HeadingBlock } from '../markdown/blocks.ts';
import type { FenceBlock } from '../markdown/fence.ts';
import { fits } from './info.ts';
import type { SectionName } from './kinds.ts';
import { sectionTitled } from './titles.ts';

/** A `#` or `##` heading, with all that stands under it. */
export interface Part {
  /** Undefined for what comes before the first heading. */
  readonly heading: HeadingBlock | undefined;
  /** Undefined for documentation. */
  readonly section: SectionName | undefined;
  readonly blocks: readonly Block[];
}

/** Cuts a file into its sections and the documentation between them. */
export function outline(blocks: readonly Block[]): Part[] {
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

  return groups.map(([heading, under], index) => {
    const named = heading && sectionTitled(heading.title);
    if (!named || heading.level === 2) return { heading, section: named, blocks: under };
    // A line of `=` underlines a section as well as one of `-` does, unless it marks the title of the file.
    const isTitle = index === 1 && secondLevel.has(named);
    const holdsCode = heading.form === 'underlined' && fencesIn(under).some((fence) => fits(fence, named));
    return { heading, section: holdsCode && !isTitle ? named : undefined, blocks: under };
  });
}

export function fencesIn(blocks: readonly Block[]): FenceBlock[] {
  return blocks.filter((block) => block.kind === 'fence');
}

/** The fences of a section, whose heading may be repeated. */
export function fencesOf(parts: readonly Part[], section: SectionName): FenceBlock[] {
  return parts.flatMap((part) => (part.section === section ? fencesIn(part.blocks) : []));
}
