import { type SourceFile, sourceFile } from '../../../diagnostics/position.ts';
import { readBlocks } from '../../../modules/markdown/blocks.ts';
import type { FenceBlock } from '../../../modules/markdown/fence.ts';
import { type Chapter, chaptersOf, fencesOf } from '../../../modules/sections/chapters.ts';
import { checkFencesClosed } from '../../../modules/sections/check-closed.ts';
import { dataLanguageOf } from '../../../modules/sections/fences.ts';
import { fits, flagsOf, languageOf } from '../../../modules/sections/info.ts';
import { SECTIONS, type SectionName } from '../../../modules/sections/kinds.ts';
import type { FenceView, Section } from '../../protocol/module.ts';
import { orRefuse } from '../refuse.ts';

/** The sections' headings, in the order that decides where a new section goes. */
export const HEADINGS: Readonly<Record<Section, SectionName>> = {
  model: 'Model',
  attributes: 'Attributes',
  defaults: 'Defaults',
  template: 'Template',
  scripts: 'Scripts',
  style: 'Style',
  examples: 'Examples',
};

export interface PlacedFence {
  readonly view: FenceView;
  readonly block: FenceBlock;
}

/** Where things stand in a `.md` file. Unlike `parseModule`, it takes one that is not a valid module yet. */
export interface MarkdownLayout {
  readonly file: SourceFile;
  /** The file's lines, without front matter and comments. */
  readonly lines: readonly string[];
  readonly chapters: readonly Chapter[];
  /** The fences, in the order of the file. */
  readonly fences: readonly PlacedFence[];
}

export function layoutOf(text: string, filename: string): MarkdownLayout {
  const file = sourceFile(filename, text);
  const { blocks, lines } = readBlocks(file);
  const chapters = chaptersOf(blocks);
  const fences = (Object.keys(HEADINGS) as Section[]).flatMap((section) =>
    fencesOf(chapters, HEADINGS[section])
      .filter((block) => section !== 'examples' || fits(block, 'Examples'))
      .map((block, index) => ({ block, view: viewOf(block, section, index) })),
  );
  return { file, lines, chapters, fences: fences.sort((a, b) => a.view.line - b.view.line) };
}

/** Refuses a file in which an open fence or comment leaves it unclear where anything ends. */
export function editableLayout(text: string, filename: string): MarkdownLayout {
  return orRefuse(() => {
    const layout = layoutOf(text, filename);
    checkFencesClosed(layout.chapters);
    return layout;
  });
}

export function fencesFor({ fences }: MarkdownLayout, section: Section): PlacedFence[] {
  return fences.filter(({ view }) => view.section === section);
}

/** The section that holds the file's fields. */
export function fieldsSection({ chapters }: MarkdownLayout): Section {
  return chapters.some(({ section }) => section === 'Model') ? 'model' : 'attributes';
}

function viewOf(block: FenceBlock, section: Section, index: number): FenceView {
  const { languages } = SECTIONS[HEADINGS[section]];
  const language = languageOf(block) ?? (languages.includes('yaml') ? dataLanguageOf(block) : (languages[0] ?? ''));
  const { text, start } = block.code;
  return { section, index, language, flags: flagsOf(block), line: start.line, column: start.column, text };
}
