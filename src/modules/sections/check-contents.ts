import { VengeanceError } from '../../diagnostics/error.ts';
import { type SourceFile, startOf } from '../../diagnostics/position.ts';
import { type Chapter, fencesIn, fencesOf } from './chapters.ts';
import { MODULE_SECTIONS, SECTIONS, type SectionName } from './kinds.ts';

/** Checks that the sections make either a module or a model, and that their code stands in fences. */
export function checkContents(chapters: readonly Chapter[], file: SourceFile): void {
  const isDefining = ({ section }: Chapter): boolean =>
    section === 'Model' || MODULE_SECTIONS.some((name) => name === section);
  const defining = chapters.filter(isDefining);
  const filled = defining.filter((chapter) => fencesIn(chapter.blocks).length > 0);

  // Under the other headings of a file that is no module, indented code is just documentation.
  for (const chapter of filled.length > 0 ? chapters : defining) checkIndentedCode(chapter);
  if (filled.length === 0) throw notAModule(defining[0], file);

  const model = filled.find(({ section }) => section === 'Model');
  const other = filled.find(({ section }) => section !== 'Model');
  if (model && other) {
    throw new VengeanceError('MODEL_WITH_MODULE', {
      message: `A file with a Model section is a model, so it can't have the ${other.section} section on line ${other.heading?.at.line}.`,
      fix: "Move the model to a file of its own. To declare a module's arguments, write `## Attributes` instead.",
      at: model.heading?.at,
    });
  }

  const prose = chapters.find(({ section, blocks }) => section === 'Template' && blocks.length > 0)?.blocks[0];
  if (prose && !model && fencesOf(chapters, 'Template').length === 0) {
    throw new VengeanceError('MISSING_FENCE', {
      message: 'The Template section has text, but no fence.',
      fix: `${howToFence('Template')} If the module has no markup, remove the heading.`,
      at: prose.at,
    });
  }
}

function checkIndentedCode({ section, blocks }: Chapter): void {
  if (section === undefined || section === 'Examples') return;
  const fence = blocks.find(({ kind }) => kind === 'indented-fence');
  if (fence) {
    throw new VengeanceError('MISSING_FENCE', {
      message: 'This is not a fence to Markdown, since it is indented by a tab, or by four spaces or more.',
      fix: 'Remove the indentation from the fence and its code.',
      at: fence.at,
    });
  }
  const code = blocks.find(({ kind }) => kind === 'indented-code');
  if (code && fencesIn(blocks).length === 0) {
    throw new VengeanceError('MISSING_FENCE', {
      message: `The ${section} section has indented code, but no fence.`,
      fix: howToFence(section),
      at: code.at,
    });
  }
}

function notAModule(empty: Chapter | undefined, file: SourceFile): VengeanceError {
  const cause = empty ? `its ${empty.section} section has no fence` : 'it has no Template, Style or Scripts section';
  return new VengeanceError('NOT_A_MODULE', {
    message: `This file is not a module: ${cause}.`,
    fix: empty?.section
      ? howToFence(empty.section)
      : 'Add a `## Template` heading with a ```pug fence under it, or `## Model` for a model.',
    at: empty?.heading?.at ?? startOf(file),
  });
}

function howToFence(section: SectionName): string {
  return `Put the code between a line of \`\`\`${SECTIONS[section].languages[0]} and a line of \`\`\`.`;
}
