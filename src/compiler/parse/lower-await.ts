import type { AnyNode } from 'acorn';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { DEFAULT_SLOT } from '../../html/names.ts';
import { constantString } from '../constant.ts';
import { isIdentifier, tryExpression } from '../javascript.ts';
import { type Attribute, type Attributed, AWAIT_TARGET, type Call, type Fill, type Node } from '../tree.ts';
import { fillSlots } from './fill-slots.ts';
import type { Lowering, LoweringContext } from './lower.ts';
import type { PugTag } from './pug-tree.ts';
import { block } from './statements.ts';

/** The slots of `m.await`, each with the parameters that it passes. */
export const AWAIT_SLOTS: ReadonlyMap<string, readonly string[]> = new Map([
  [DEFAULT_SLOT, ['value']],
  ['fallback', []],
  ['error', ['error']],
]);

/** `m.await` has an argument and slots as a module has, and so becomes a call. */
export function lowerAwait(tag: PugTag, written: Attributed, context: LoweringContext, lowering: Lowering): Node {
  const { at } = written;
  const lets = written.attributes.filter(({ name }) => name.startsWith('let:'));
  const attributes = written.attributes.filter((attribute) => !lets.includes(attribute));
  const other = attributes.find(({ name }) => name !== 'value');
  if (other || written.spreads.length > 0) {
    throw invalid(
      `\`m.await\` does not take ${other ? `\`${other.name}\`` : '`&attributes`'}.`,
      (other && didYouMean(other.name, ['value'])) ??
        'It takes only `value`, and prints no element. Put one around it, or within it.',
      other?.at ?? at,
    );
  }
  const { body, marks } = lowering.children(tag.block, context);
  const { before, fills } = fillSlots({ body, marks, lets, at, freshName: () => lowering.freshName() });
  for (const fill of fills) checkFill(fill, attributes.length > 0);
  const sampledAs = attributes.every(({ value }) => isPath(tryExpression(value.code))) ? undefined : variableOf(lets);
  const call: Call = {
    kind: 'call',
    target: AWAIT_TARGET,
    attributes,
    directives: [],
    spreads: [],
    fills,
    at,
    sampledAs,
  };
  return before.length === 0 ? call : block([...before, call], at);
}

function isPath(node: AnyNode | undefined): boolean {
  if (node?.type === 'ChainExpression') return isPath(node.expression);
  return node?.type === 'MemberExpression'
    ? isPath(node.object)
    : node?.type === 'Identifier' || node?.type === 'Literal';
}

function variableOf([taken]: readonly Attribute[]): string {
  const name = taken && constantString(taken.value);
  return name && isIdentifier(name) ? name : 'value';
}

function checkFill({ slot, parameters, at }: Fill, hasValue: boolean): void {
  const passed = AWAIT_SLOTS.get(slot);
  if (!passed) {
    const fix = didYouMean(slot, [...AWAIT_SLOTS.keys()]) ?? 'Its slots are `fallback` and `error`.';
    throw new VengeanceError('UNKNOWN_SLOT', { message: `\`m.await\` has no slot "${slot}".`, fix, at });
  }
  for (const parameter of parameters) {
    if (parameter.name === 'value' && slot === DEFAULT_SLOT && !hasValue)
      throw invalid('This `m.await` has no `value` to hand on.', 'Give it one: `value=promise`.', parameter.at);
    if (passed.includes(parameter.name)) continue;
    throw new VengeanceError('UNKNOWN_SLOT', {
      message: `The slot "${slot}" of \`m.await\` has no parameter \`${parameter.name}\`.`,
      fix: passed[0] ? `Write \`let:${passed[0]}="${parameter.name}"\`.` : 'Remove it: nothing has loaded yet.',
      at: parameter.at,
    });
  }
}

function invalid(message: string, fix: string, at: Position): VengeanceError {
  return new VengeanceError('AWAIT_INVALID', { message, fix, at });
}
