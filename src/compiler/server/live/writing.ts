import type { LiveSite, Plan } from '../../live/site.ts';
import type { Attribute, Code } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';

/** The instance's `LiveWriter`. */
export const WRITER = 'v$live';

export function planOf(e: Emitter): Plan {
  return e.mode.live?.plan as Plan;
}

/** The first arguments of the writer's methods: the site, and a function for each of its server expressions. */
export function siteArguments({ number, serverExpressions }: LiveSite, e: Emitter): string {
  const evaluators = serverExpressions.map((expression) => `() => ${e.expression(expression)}`);
  return `${number}, ${evaluators.length > 0 ? `[${evaluators}]` : 'null'}`;
}

/** Prints the marker that `code` gives. */
export function writeMarker(code: string, e: Emitter): void {
  const joint = e.freshName('joint');
  e.joints.push(joint);
  e.out.marker(code, joint);
}

/** Makes live code give `undefined` in a prototype. Any other code is left as it is. */
export function blanked(code: Code, e: Emitter): Code {
  return planOf(e).liveCode.has(code) ? unlessBlank(code) : code;
}

/** Code that gives `undefined` in a prototype, and else the value of `unblanked`. */
export interface BlankedCode extends Code {
  readonly unblanked: Code;
}

export function unlessBlank(unblanked: Code): BlankedCode {
  return { code: `${WRITER}.isBlank ? void 0 : (${unblanked.code}\n)`, at: unblanked.at, unblanked };
}

export function blankedAttributes(attributes: readonly Attribute[], e: Emitter): Attribute[] {
  return attributes.map((attribute) => ({ ...attribute, value: blanked(attribute.value, e) }));
}
