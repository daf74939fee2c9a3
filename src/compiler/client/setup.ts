import { VengeanceError } from '../../diagnostics/error.ts';
import { outerNames, positionOf } from '../live/code.ts';
import type { Script } from '../live/scripts.ts';
import { INSTANCE, replace } from './expressions.ts';
import { runtime } from './runtime-name.ts';
import { splices } from './splices.ts';

/** Each text starts on the line of its fence, so that errors and source maps have the file's own numbers. */
export function onTheirLines(scripts: readonly Script[], textOf: (script: Script) => string): string {
  return scripts.reduce(
    (code, script) =>
      code + '\n'.repeat(Math.max(0, script.fence.start.line - code.split('\n').length)) + textOf(script),
    '',
  );
}

/**
 * Makes the setup fences the body of a generator. It yields the site functions first, and is resumed to run the fences
 * once the sites are active and on the page.
 */
export function setupCode(
  setups: readonly Script[],
  prelude: string,
  rename: (name: string) => string | undefined,
): (sites: string) => string {
  const opening = `;export default ${runtime('withSetup')}(function* ($, ${INSTANCE}) { ${prelude}`;
  const statements = setups.flatMap(({ root }) => root.body);
  for (const script of setups) refuseExports(script);
  const firstOwn = statements.findIndex(({ type }) => type !== 'ImportDeclaration');
  const leading = firstOwn < 0 ? statements : statements.slice(0, firstOwn);
  const lateImports: string[] = [];
  const body = onTheirLines(setups, (script) => {
    const { code } = script.source;
    const text = splices(code);
    for (const name of outerNames(script, script.root)) {
      const renamed = rename(name.name);
      if (renamed) replace(text, script, name, renamed);
    }
    // What is added follows a statement, so that the next one keeps its column.
    for (const statement of script.root.body) {
      const { type, start, end } = statement;
      if (statement === leading.at(-1)) text.appendLeft(end, opening);
      else if (type === 'ImportDeclaration' && !leading.includes(statement)) {
        lateImports.push(code.slice(start, end));
        text.update(start, end, code.slice(start, end).replace(/[^\n]/g, ' '));
      } else if (code[end - 1] !== ';') text.appendLeft(end, ';');
    }
    return `${text}`;
  });
  const ahead = leading.length === 0 ? opening : '';
  return (sites) => `${ahead}${body}\n;function v$sites() { return ${sites}; } });\n${lateImports.join('\n')}`;
}

function refuseExports(script: Script): void {
  const found = script.root.body.find(({ type }) => type.startsWith('Export'));
  if (!found) return;
  throw new VengeanceError('SCRIPT_ERROR', {
    message: 'A setup fence runs once for each instance, and has no exports.',
    fix: 'Leave out `export`: handlers see its declarations. To give them to the page, call `$expose({ … })`.',
    at: positionOf(script, found),
  });
}
