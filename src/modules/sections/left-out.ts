// A fence under any heading that is no section is documentation, and is left out without a word. That is only safe
// while the author meant it. This file finds the signs that they did not: a `---` that happened to underline a
// sentence, a line that looks like a section's heading and is none, a flag that only code has, or backticks that
// Markdown does not take for a fence. All are warnings, since the rest of the file works.

import type { Problem } from '../../diagnostics/error.ts';
import type { Position, SourceFile } from '../../diagnostics/position.ts';
import type { HeadingBlock } from '../markdown/blocks.ts';
import type { FenceBlock } from '../markdown/fence.ts';
import { type Chapter, fencesIn, fencesOf } from './chapters.ts';
import { fits, flagsOf, languageNamed, languageOf } from './info.ts';
import { SECTION_NAMES, SECTIONS, type SectionName } from './kinds.ts';
import { sectionBeforeRemark, sectionTitled } from './titles.ts';

/** The section that the author seems to have meant the next fences for, and why they are not in it. */
interface Intent {
  readonly section: SectionName;
  readonly cause: string;
  readonly fix: string;
}

/** A heading that is indented, quoted, in front matter or written in HTML. */
const FALSE_HEADING = /^[\s>]*(?:#{1,6}\s(.+)|<h[1-6][^<>]*>(.+)<\/h[1-6]>\s*)$/i;
/** A line in bold, or a label with a colon. */
const LABEL = /^\s*(?:\*\*|__|<(?:b|strong|summary|details)>)|:\s*$/i;
/** Marks that were meant to open a fence, and the word after them. */
const FALSE_FENCE = /^(?:[\s>*+-]|\d+[.)]|<[^<>]*>)*(`{2,}|~{2,}|['´‘’｀]{3,})[ \t]*(\w*)(.*)$/;

/** Warns of each fence that seems meant as code, and is in no section. `lines` have no front matter or comments. */
export function leftOutFences(chapters: readonly Chapter[], lines: readonly string[], file: SourceFile): Problem[] {
  const warnings: Problem[] = [];
  const isAbsent = (section: SectionName): boolean => fencesOf(chapters, section).length === 0;
  const usesHashes = chapters.some(({ heading, section }) => section && heading?.form === 'hashes');
  let intent = intentInFrontMatter(lines, file);

  for (const [index, chapter] of chapters.entries()) {
    const inCode = isCode(chapter.section) ? chapter.section : undefined;
    if (chapter.heading)
      intent = inCode
        ? undefined
        : intentOf(chapter.heading, chapters[index - 1]?.section ?? intent?.section, usesHashes, isAbsent);
    const fences = new Map(fencesIn(chapter.blocks).map((fence) => [fence.at.line, fence]));
    const lastLine = (chapters[index + 1]?.heading?.at.line ?? lines.length + 1) - 1;
    let isInFalseFence = false;

    for (let line = (chapter.heading?.at.line ?? 0) + 1; line <= lastLine; line++) {
      const text = lines[line - 1] ?? '';
      const fence = fences.get(line);
      if (fence) {
        const reason = inCode
          ? undefined
          : intent && fits(fence, intent.section)
            ? intent
            : intentOfFlags(fence, chapters);
        if (reason) warnings.push(leftOut(reason, fence.at));
        line = fence.lastLine;
        continue;
      }
      const section = inCode ?? intent?.section;
      const column = section && falseFenceColumn(text, section, isInFalseFence);
      if (section && column) warnings.push(notAFence(section, { file, line, column }));
      const [, marks, word, rest] = FALSE_FENCE.exec(text) ?? [];
      if (marks && !rest?.includes(marks)) isInFalseFence = word !== '' || !isInFalseFence;
      if (!inCode) intent = intentOfLine(text, line, isAbsent) ?? intent;
    }
  }
  return warnings;
}

/** Examples are never run, so none of them can be missed. */
function isCode(section: SectionName | undefined): section is SectionName {
  return section !== undefined && section !== 'Examples';
}

function intentOf(
  heading: HeadingBlock,
  interrupted: SectionName | undefined,
  usesHashes: boolean,
  isAbsent: (section: SectionName) => boolean,
): Intent | undefined {
  const { line } = heading.at;
  // In a file whose sections have `##`, three dashes are more likely a rule than an underline.
  const isAccident = heading.underlines !== 'title' || (heading.isShortLine && usesHashes);
  if (heading.form === 'underlined' && isAccident && isCode(interrupted) && !sectionTitled(heading.title)) {
    return {
      section: interrupted,
      cause: `line ${line + 1} underlines line ${line}, which makes that a heading and ends the section`,
      fix: `Put a blank line above line ${line + 1}. If a heading is meant, write it with \`##\`.`,
    };
  }
  const named = sectionTitled(heading.title) ?? sectionBeforeRemark(heading.title);
  if (!isCode(named) || !(isAbsent(named) || SECTIONS[named].fences === 'several')) return undefined;
  return underFalseHeading(named, line);
}

function intentOfLine(text: string, line: number, isAbsent: (section: SectionName) => boolean): Intent | undefined {
  const [, markdown, html] = FALSE_HEADING.exec(text) ?? [];
  const section = sectionTitled(markdown ?? html ?? (LABEL.test(text) ? text : ''));
  // Documentation may well have a `### Styles` or a `**Template**` of its own, beside the real section.
  const isSecondLevel = /^[\s>]*(?:##\s|<h2)/i.test(text);
  return isCode(section) && (isSecondLevel || isAbsent(section)) ? underFalseHeading(section, line) : undefined;
}

/** A heading between two rules at the top of a file reads as a comment in YAML. */
function intentInFrontMatter(lines: readonly string[], file: SourceFile): Intent | undefined {
  const written = file.text.split('\n').slice(
    0,
    Math.max(
      0,
      lines.findIndex((text) => text.trim() !== ''),
    ),
  );
  if (!written.find((text) => text.trim() !== '')?.startsWith('---')) return undefined;
  const index = written.findLastIndex((text) => text.startsWith('## '));
  const section = sectionTitled(written[index] ?? '');
  if (!isCode(section)) return undefined;
  const cause = `its heading, on line ${index + 1}, is in the file's front matter`;
  return { section, cause, fix: 'Remove the `---` at the top of the file.' };
}

function intentOfFlags(fence: FenceBlock, chapters: readonly Chapter[]): Intent | undefined {
  for (const flag of flagsOf(fence)) {
    const section = SECTION_NAMES.find((name) => SECTIONS[name].flags.includes(flag)) as SectionName;
    const isShown = fencesOf(chapters, section).some((real) => flagsOf(real).includes(flag));
    if (isShown || languageOf(fence) === undefined || !fits(fence, section)) continue;
    const cause = `it is flagged \`${flag}\`, but stands outside that section`;
    return { section, cause, fix: `Move it under \`## ${section}\`. If it is documentation, remove the flag.` };
  }
  return undefined;
}

function underFalseHeading(section: SectionName, line: number): Intent {
  const fix = `Write just \`## ${section}\` on line ${line}, at its start. If this is documentation, give it another title.`;
  return { section, cause: `line ${line} does not start that section`, fix };
}

/** Where a line outside every fence has marks that were meant to open one of `section`, if it has. */
function falseFenceColumn(text: string, section: SectionName, isInFalseFence: boolean): number | undefined {
  const [, marks = '', word = '', rest = ''] = FALSE_FENCE.exec(text) ?? [];
  const isBare = marks.length > 2 && !isInFalseFence && word + rest.trim() === '';
  // Two marks on each side of a word are inline code, or strike it out.
  const isInline = rest.includes(marks) && (marks.length < 3 || !rest.trimEnd().endsWith(marks));
  const isMarked = SECTIONS[section].languages.includes(languageNamed(word)) && !isInline;
  return isBare || isMarked ? text.indexOf(marks) + 1 : undefined;
}

function leftOut({ section, cause, fix }: Intent, at: Position): Problem {
  return { message: `This fence is left out of the ${section} section: ${cause}.`, fix, at };
}

function notAFence(section: SectionName, at: Position): Problem {
  return {
    message: `Markdown does not take this for a fence, so its code is left out of the ${section} section.`,
    fix: `Put the code between a line of \`\`\`${SECTIONS[section].languages[0]} and a line of \`\`\`, with nothing before either.`,
    at,
  };
}
