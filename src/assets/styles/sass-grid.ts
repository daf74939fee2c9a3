import type { Declaration } from 'postcss';
import type { Problem } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { SLASHED_GRID_PROPERTY } from './removed-sass.ts';
import { originOfValue, type Sheet } from './sheet.ts';

const FIX = 'For a slash, write `#{$a} / #{$b}`. For a division, write `calc($a / $b)`.';

/**
 * `grid-row: $a / $b` is a slash to Sass 2 and a division to Sass 1, so adding one `darken()` to a fence can change
 * its layout. `divisions` are where Sass 1 divided, and `fromSass2` is absent where Sass 2 refused the fence.
 */
export function findDividedGrids(fromSass1: Sheet, divisions: readonly Position[], fromSass2?: Sheet): Problem[] {
  const grids = gridsOf(fromSass1);
  const before = fromSass2 ? gridsOf(fromSass2) : [];
  const problems = grids.flatMap((declaration, index) => {
    const origin = originOfValue(fromSass1, declaration);
    // A division that a function returns shows only by comparing the two results.
    const twin = before.length === grids.length ? before[index] : undefined;
    const lostSlash = twin?.prop === declaration.prop && slashesIn(twin) > slashesIn(declaration);
    const at = divisions.find((division) => isInValue(division, origin)) ?? (lostSlash ? origin : undefined);
    if (!at) return [];
    const result = `${declaration.prop}: ${declaration.value}`;
    return [
      {
        message: `This fence needs Sass 1, which takes the \`/\` for a division and gives \`${result}\`.`,
        fix: FIX,
        at,
      },
    ];
  });
  // A loop or a mixin gives many declarations from one place.
  return problems.filter(({ at }, index) => problems.findIndex((other) => isSamePlace(other.at, at)) === index);
}

function gridsOf({ root }: Sheet): Declaration[] {
  const grids: Declaration[] = [];
  root.walkDecls(SLASHED_GRID_PROPERTY, (declaration) => void grids.push(declaration));
  return grids;
}

function slashesIn({ value }: Declaration): number {
  return value.split('/').length - 1;
}

function isSamePlace(a: Position, b: Position): boolean {
  return a.file === b.file && a.line === b.line && a.column === b.column;
}

/** Maps tell only where a declaration or its value starts. The place is in it if nothing on the way ends the value, or opens a call. */
function isInValue(place: Position, start: Position): boolean {
  if (place.file !== start.file || place.line < start.line) return false;
  if (place.line === start.line && place.column < start.column) return false;
  const lines = place.file.text.split('\n', place.line).slice(start.line - 1);
  const upToPlace = [...lines.slice(0, -1), lines.at(-1)?.slice(0, place.column - 1)].join('\n');
  const between = upToPlace.slice(start.column - 1).replace(/^[\w-]+\s*:|#\{[^{}]*\}|[\w-]+\([^()]*\)/g, '');
  return !/[;:,{}]|\w\(/.test(between);
}
