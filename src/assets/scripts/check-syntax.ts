import vm from 'node:vm';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Position } from '../../diagnostics/position.ts';
import { parseScriptText } from '../../modules/script-syntax.ts';
import { positionInUnit } from './messages.ts';
import type { ScriptUnit } from './unit.ts';

/** Whether Node can parse a classic script. Nothing is run. */
export function nodeParses(code: string): boolean {
  return !attempt(() => new vm.Script(code)).error;
}

/**
 * Refuses built code that no browser would parse. esbuild passes some on, such as the pattern `/[z-a]/`, and one
 * such fault would stop every script of the bundle. `units` gives what the code was built from.
 */
export function checkSyntax(code: string, units: () => readonly ScriptUnit[], fallback: Position | undefined): void {
  // Node's parser is the quick one, but may be older than browsers are, so Acorn has the last word.
  if (nodeParses(code)) return;
  const asScript = parseScriptText(code, 'js', { sourceType: 'script' }).fault;
  const asModule = asScript && parseScriptText(code, 'js').fault;
  if (!asScript || !asModule) return;

  const { message } = asModule.offset > asScript.offset ? asModule : asScript;
  const [at = fallback] = units().flatMap((unit) => {
    const { fault } = parseScriptText(unit.code, unit.loader);
    return fault?.message === message ? positionInUnit(unit, fault) : [];
  });
  throw new VengeanceError('SCRIPT_ERROR', { message, fix: 'Correct the script at this place.', at });
}
