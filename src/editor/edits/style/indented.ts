import { valueParser } from '../../../assets/styles/postcss.ts';

// Indented Sass is edited as SCSS. Each of its lines stays one line, and each `}` has a line of its own.

const depthOf = (line: string): number => line.length - line.trimStart().length;
const isClosing = (line: string): boolean => line.trim() === '}';

/** Indented Sass as SCSS, if `withoutBraces` gives it back byte for byte. */
export function withBraces(sass: string): string | undefined {
  const lines = withMarkedComments(sass.split('\n'));
  const written: string[] = [];
  const open: string[] = [];
  for (const [index, line] of lines.entries()) {
    const indent = line.slice(0, depthOf(line));
    const [code, rest] = splitComment(line.slice(indent.length));
    const next = lines.find((other, at) => at > index && other.trim() !== '') ?? '';
    const opens = code !== '' && !code.endsWith(',') && depthOf(next) > indent.length;
    const ending = opens ? ' {' : code === '' || code.endsWith(',') ? '' : ';';
    // `=name` and `+name` are short for `@mixin` and `@include`.
    const lead = /^(?:=|\+\S)/.test(code) ? '@' : '';
    written.push(indent + lead + code + ending + rest);
    if (opens) open.push(indent);
    while (line.trim() !== '' && (open.at(-1)?.length ?? -1) >= depthOf(next)) written.push(`${open.pop()}}`);
  }
  const scss = written.join('\n');
  return withoutBraces(scss) === sass ? scss : undefined;
}

export function withoutBraces(scss: string): string {
  const lines = scss.split('\n').filter((line) => !isClosing(line));
  return lines
    .map((line) => {
      const indent = line.slice(0, depthOf(line));
      if (line.startsWith('///', indent.length)) return indent + line.slice(indent.length + '///'.length);
      const [code, rest] = splitComment(line.slice(indent.length));
      return indent + code.replace(/^@(?=[=+])|(?: \{|;)$/g, '') + rest;
    })
    .join('\n');
}

/** The line of the Sass that a line of its SCSS stands for. */
export function lineWithoutBraces(scss: string, line: number): number {
  return line - scss.split('\n', line - 1).filter(isClosing).length;
}

/** A comment goes on for as long as lines are indented under it. Each of its lines gets `///` before it. */
function withMarkedComments(lines: readonly string[]): string[] {
  let comment = Number.POSITIVE_INFINITY;
  return lines.map((line) => {
    const depth = depthOf(line);
    if (depth === line.length) return line;
    if (depth <= comment) comment = ['//', '/*'].includes(line.slice(depth, depth + 2)) ? depth : Infinity;
    return depth < comment ? line : `${line.slice(0, depth)}///${line.slice(depth)}`;
  });
}

/** A line's code, and the spaces and comment after it. */
function splitComment(line: string): [code: string, rest: string] {
  const comment = valueParser()(line).nodes.find(
    ({ type, value, sourceIndex, sourceEndIndex }) =>
      type === 'div' && value === '/' && line.startsWith('//', line.slice(0, sourceEndIndex).indexOf('/', sourceIndex)),
  );
  const code = line.slice(0, comment?.sourceIndex).trimEnd();
  return [code, line.slice(code.length)];
}
