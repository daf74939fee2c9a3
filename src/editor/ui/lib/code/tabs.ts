import type { Edit, OpenDocument } from '../../../protocol/api.ts';
import type { FenceId, FenceView } from '../../../protocol/module.ts';

/** A part of a file that has a pane: one fence, or all of it. */
export interface Tab {
  readonly id: string;
  readonly label: string;
  readonly language: string;
  /** The file's line on which its text starts. */
  readonly line: number;
  readonly text: string;
  readonly fence?: FenceId;
}

/** A fence that a module could have, but does not. */
export interface MissingFence extends FenceId {
  readonly label: string;
  readonly flags: readonly string[];
}

export const WHOLE_FILE = 'file';

const SECTIONS = [
  { section: 'template', language: 'pug' },
  { section: 'style', language: 'scss' },
  { section: 'scripts', language: 'js' },
  { section: 'examples', language: 'pug' },
] as const;

/** Where a fence runs, or how far its rules reach, is in its name. The first that fits names it. */
const USUAL_FENCES: readonly Omit<MissingFence, 'index'>[] = [
  { label: 'Template', section: 'template', flags: [] },
  { label: 'Style', section: 'style', flags: ['scoped'] },
  { label: 'Global style', section: 'style', flags: [] },
  { label: 'Server script', section: 'scripts', flags: ['server'] },
  { label: 'Setup script', section: 'scripts', flags: ['setup'] },
  { label: 'Shared script', section: 'scripts', flags: ['shared'] },
  { label: 'Script', section: 'scripts', flags: [] },
  { label: 'Examples', section: 'examples', flags: [] },
];

export const tabId = ({ section, index }: FenceId): string => `${section}-${index}`;

export function tabsOf(document: OpenDocument): Tab[] {
  const { kind, path } = document.file;
  const language = kind === 'module' || kind === 'model' ? 'markdown' : path.slice(path.lastIndexOf('.') + 1);
  const label = kind === 'module' ? 'Whole file' : 'Source';
  const whole = { id: WHOLE_FILE, label, language, line: 1, text: document.text };
  return kind === 'module' ? [...fenceTabs(document.fences), whole] : [whole];
}

function fenceTabs(fences: readonly FenceView[]): Tab[] {
  const seen = new Map<string, number>();
  return SECTIONS.flatMap((usual) =>
    fences
      .filter(({ section }) => section === usual.section)
      .map(({ section, index, flags, language, line, text }) => {
        const name =
          USUAL_FENCES.find((one) => one.section === section && one.flags.every((flag) => flags.includes(flag)))
            ?.label ?? section;
        const count = (seen.get(name) ?? 0) + 1;
        seen.set(name, count);
        const label = count > 1 ? `${name} ${count}` : name;
        const fence = { section, index };
        return { id: tabId(fence), label, language: language || usual.language, line, text, fence };
      }),
  );
}

export function missingFences(document: OpenDocument): MissingFence[] {
  if (document.file.kind !== 'module' || document.file.readOnly || document.fences.length === 0) return [];
  const labels = new Set(tabsOf(document).map(({ label }) => label));
  return USUAL_FENCES.filter(({ label }) => !labels.has(label)).map((fence) => ({
    ...fence,
    index: document.fences.filter(({ section }) => section === fence.section).length,
  }));
}

export function holdsLine(tab: Tab, line: number): boolean {
  return line >= tab.line && line < tab.line + tab.text.split('\n').length;
}

export function editOf({ fence }: Tab, text: string): Edit {
  return fence ? { type: 'setFence', ...fence, text } : { type: 'setSource', text };
}

/** One step of indentation: as the first of these texts that indents anything does it. */
export function indentationOf(...texts: string[]): string {
  for (const text of texts) {
    // The lines of a block comment stand one space in.
    const first = /^(?:\t|( +)(?=[^\s*]))/m.exec(text);
    if (first) return first[1] ?? '\t';
  }
  return '  ';
}
