import type { Problem } from '../../diagnostics/error.ts';
import type { SourceFile } from '../../diagnostics/position.ts';

const OPENING = /^(---|\+\+\+)[ \t]*$/;
const SETTING = /^[{[]|[:=]/;

/** `text` with the lines of its YAML or TOML front matter left empty, so that other lines keep their numbers. */
export function blankFrontMatter(text: string): string {
  const lines = text.split('\n');
  const first = lines.findIndex((line) => line.trim() !== '');
  const marker = OPENING.exec(lines[first] ?? '')?.[1];
  if (marker === undefined) return text;
  const last = lines.findIndex((line, index) => index > first && [marker, '...'].includes(line.trimEnd()));
  if (last < 0) return text;

  // A file may also begin with a horizontal rule, and have another, or an underlined heading, further down.
  const body = lines.slice(first + 1, last).filter((line) => line.trim() !== '' && !line.startsWith('#'));
  const isSettings = body[0] === undefined || SETTING.test(body[0]);
  if (!isSettings || body.some((line) => /^(?:```|~~~)/.test(line))) return text;
  return lines.fill('', first, last + 1).join('\n');
}

/** A warning if what `blankFrontMatter` left out of `body` holds a heading with a fence under it, in a list or indented. */
export function fenceInFrontMatter(body: string, file: SourceFile): Problem[] {
  const kept = body.split('\n');
  const hidden = file.text.split('\n').map((text, index) => (kept[index] === '' ? text : ''));
  const heading = hidden.findIndex((text) => text.startsWith('## '));
  const index = hidden.findIndex((text, line) => line > heading && /```|~~~/.test(text));
  if (heading < 0 || index < 0) return [];
  const message = 'This fence is left out, as it stands in the front matter: between the first two lines of `---`.';
  const at = { file, line: index + 1, column: (hidden[index]?.search(/```|~~~/) ?? 0) + 1 };
  return [{ message, fix: 'End the front matter above the heading, or remove the `---` at the top of the file.', at }];
}
