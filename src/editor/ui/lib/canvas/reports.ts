import type { SourceMark } from '../../../../html/source-marks.ts';
import type { EditorProblem } from '../../../protocol/files.ts';
import type { Box, Caveat, Hit, MissingAssets, Spot } from '../../../protocol/preview.ts';

// Whatever a frame posts is made to fit its type here, since any script of the page may have written it.

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');
const numberOf = (value: unknown): number | undefined => (Number.isFinite(value) ? (value as number) : undefined);

export function readBox(value: unknown): Box {
  const [left = 0, top = 0, width = 0, height = 0] = ['left', 'top', 'width', 'height'].map((side) =>
    numberOf(Object(value)[side]),
  );
  return { left, top, width, height };
}

function readMark(value: unknown): SourceMark {
  const { kind, file, line, column, name } = Object(value);
  return {
    kind: textOf(kind) as SourceMark['kind'],
    file: textOf(file),
    line: numberOf(line) ?? 0,
    column: numberOf(column) ?? 0,
    name: textOf(name),
  };
}

export function readSpots(value: unknown): Spot[] {
  return listOf(value).map((spot) => {
    const { id, parent, mark, box, flow, area, call } = Object(spot);
    return {
      id: numberOf(id) ?? 0,
      parent: numberOf(parent),
      mark: readMark(mark),
      box: readBox(box),
      flow: ['up', 'left', 'right'].includes(flow) ? flow : 'down',
      area: area ? readBox(area) : undefined,
      call: numberOf(call),
    };
  });
}

export function readHit(value: unknown): Hit {
  const { spot, elements, text } = Object(value);
  const read = listOf(elements).map((one) => ({ mark: readMark(Object(one).mark), box: readBox(Object(one).box) }));
  return { spot: numberOf(spot), elements: read, text: textOf(text) };
}

export function readMissing(value: unknown): MissingAssets {
  const { paths, hasPublicFolder } = Object(value);
  return { paths: listOf(paths).map(textOf), hasPublicFolder: hasPublicFolder === true };
}

export const readCaveats = (value: unknown): Caveat[] =>
  listOf(value).map((one) => ({ text: textOf(Object(one).text), why: textOf(Object(one).why) }));

export function readProblem(value: unknown): EditorProblem {
  const { code, message, fix, file, path, line, column } = Object(value);
  const optional = (text: unknown): string | undefined => textOf(text) || undefined;
  return {
    severity: 'error',
    code: optional(code),
    message: textOf(message),
    fix: optional(fix),
    file: optional(file),
    path: optional(path),
    line: numberOf(line),
    column: numberOf(column),
  };
}

export function readStyles(value: unknown, names = Object.keys(Object(value))): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, textOf(Object(value)[name])]));
}
