import { VengeanceError } from '../../diagnostics/error.ts';
import type { FenceBlock } from '../markdown/fence.ts';
import type { DataFence, Fence, ScriptFence, StyleFence } from '../module-file.ts';
import { type Chapter, fencesOf } from './chapters.ts';
import { fits, languageOf, readInfo } from './info.ts';
import type { SectionName } from './kinds.ts';

export function templateOf(chapters: readonly Chapter[]): Fence<'pug'> | undefined {
  const block = onlyFence(chapters, 'Template');
  return block && fence(block, 'pug');
}

export function dataOf(chapters: readonly Chapter[], section: SectionName): DataFence | undefined {
  const block = onlyFence(chapters, section);
  return block && fence(block, dataLanguageOf(block));
}

export function dataLanguageOf(block: FenceBlock): DataFence['language'] {
  const language = languageOf(block);
  const isJson = language === undefined ? /^\s*(?:\{|\/\/|\/\*)/.test(block.code.text) : language === 'json';
  return isJson ? 'json' : 'yaml';
}

export function stylesOf(chapters: readonly Chapter[]): StyleFence[] {
  return fencesOf(chapters, 'Style').map((block) => {
    const { language = 'scss', flags } = readInfo(block, 'Style');
    return { ...fence(block, language), scoped: flags.has('scoped'), inline: flags.has('inline') };
  });
}

const RUNS = { setup: 'for each instance', shared: 'on both sides', server: 'only on the server' };

export function scriptsOf(chapters: readonly Chapter[]): ScriptFence[] {
  return fencesOf(chapters, 'Scripts').map((block) => {
    const { language, flags } = readInfo(block, 'Scripts');
    const [role = 'plain', otherRole] = (['setup', 'shared', 'server'] as const).filter((flag) => flags.has(flag));
    if (otherRole && role !== 'plain') {
      throw new VengeanceError('CONFLICTING_FLAGS', {
        message: `A fence can't be both \`${role}\`, which runs ${RUNS[role]}, and \`${otherRole}\`, which runs ${RUNS[otherRole]}.`,
        fix: 'Keep one flag, or split the code into two fences.',
        at: block.at,
      });
    }
    return { ...fence(block, language === 'ts' ? 'ts' : 'js'), role };
  });
}

/** A fence in another language, such as the HTML that a call gives, is documentation here: examples never run. */
export function examplesOf(chapters: readonly Chapter[]): Fence<'pug'>[] {
  const blocks = fencesOf(chapters, 'Examples').filter((block) => fits(block, 'Examples'));
  for (const block of blocks) readInfo(block, 'Examples');
  return blocks.map((block) => fence(block, 'pug'));
}

function onlyFence(chapters: readonly Chapter[], section: SectionName): FenceBlock | undefined {
  const blocks = fencesOf(chapters, section);
  // A wrong language says more about a stray fence than its being the second does.
  for (const block of blocks) readInfo(block, section);
  const [first, second] = blocks;
  if (first && second) {
    throw new VengeanceError('DUPLICATE_FENCE', {
      message: `There are two ${section} fences, but only one is allowed. The first is on line ${first.at.line}.`,
      fix: 'Join them, or move this one under a second-level heading of its own, such as `## Examples` or `## Notes`.',
      at: second.at,
    });
  }
  return first;
}

function fence<Language extends string>(block: FenceBlock, language: Language): Fence<Language> {
  return { ...block.code, language, opening: block.at };
}
