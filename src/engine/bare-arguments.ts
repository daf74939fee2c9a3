import type { Analysis } from '../compiler/analyze/index.ts';
import { describe } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';

/**
 * Warnings for each declared argument that a Template names only without `$.`, as a mixin would. That reads a local,
 * and so prints nothing or the wrong thing.
 */
export function bareArguments(declared: readonly string[], analysis: Analysis, at: Position): string[] {
  const { freeNames, arguments: read } = analysis;
  if (read.whole) return [];
  return [...new Set(declared)]
    .filter((name) => freeNames.has(name) && !read.names.has(name))
    .map((name) =>
      describe({
        message: `This Template reads the local \`${name}\`, and never the argument of that name.`,
        fix: `Write \`$.${name}\` for the argument, or \`locals.${name}\` if the local is meant.`,
        at,
      }),
    );
}
