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
