import { type Problem, VengeanceError } from '../../diagnostics/error.ts';
import { outerNames, positionOf } from '../live/code.ts';
import { BROWSER_GLOBALS, COMMON_GLOBALS } from '../live/names.ts';
import type { Script } from '../live/scripts.ts';
import { isProvided } from '../provided-names.ts';
import type { ServerFences } from './fences.ts';

/** Refuses a declaration of a server fence that the template would read, if the name has another meaning there. */
export function refuseAmbiguousNames(
  { declarations }: ServerFences,
  templateNames: ReadonlySet<string>,
  sharedNames: ReadonlySet<string>,
): void {
  for (const [name, { at }] of declarations) {
    if (!templateNames.has(name) || !(isProvided(name, 'module') || sharedNames.has(name))) continue;
    const other = sharedNames.has(name) ? 'a shared fence declares too' : 'every template has already';
    throw new VengeanceError('RESERVED_NAME', {
      message: `The template reads \`${name}\`, which ${other}.`,
      fix: sharedNames.has(name)
        ? 'Rename one of them, or remove this one: a server fence sees what the shared fences declare.'
        : 'Rename the variable.',
      at,
    });
  }
}

/** These are only warnings, since the page may have a global of the same name. */
export function usesInBrowser({ declarations }: ServerFences, scripts: readonly Script[]): Problem[] {
  const isBrowsers = (name: string): boolean =>
    COMMON_GLOBALS.has(name) || BROWSER_GLOBALS.has(name) || scripts.some(({ declared }) => declared.has(name));
  return scripts.flatMap((script) =>
    outerNames(script, script.root)
      .filter(({ name }) => declarations.has(name) && !isBrowsers(name))
      .slice(0, 1)
      .map((node) => ({
        message: `\`${node.name}\` is declared in a server fence, which the browser never gets.`,
        fix: `For data, set \`$.${node.name}\` there, and read that in a setup fence. For an action, send a form or a link to a route.`,
        at: positionOf(script, node),
      })),
  );
}
