import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { DEFAULT_SLOT } from '../../html/names.ts';
import { constantString } from '../constant.ts';
import { tryProgram } from '../javascript.ts';
import { type Attribute, type Attributed, type Body, type Code, type Node, SLOT_PARAMETERS } from '../tree.ts';
import { block, statement } from './statements.ts';

export interface SlotMark {
  readonly slot: string;
  readonly lets: readonly Attribute[];
  readonly at: Position;
}

/** The direct children of one module tag that say which slot they fill. */
export class SlotMarks extends Map<Node, SlotMark> {
  /** Builds a direct child without its `slot` and `let:` attributes, and notes what they said. */
  child(
    tagName: string | Code,
    parts: Attributed,
    build: (parts: Attributed, isWrapper: boolean) => Node,
    hasChildren = false,
  ): Node {
    const named = parts.attributes.find(({ name }) => name === 'slot');
    // On a module tag, `let:` belongs to that module's own default slot, if the tag gives it content.
    const lets = tagName === 'm' && hasChildren ? [] : parts.attributes.filter(({ name }) => name.startsWith('let:'));
    if (!named && lets.length === 0) return build(parts, false);

    const slot = named ? constantString(named.value) : DEFAULT_SLOT;
    if (slot === undefined) {
      throw new VengeanceError('SLOT_SYNTAX', {
        message: 'The name of the slot to fill must be a string, written out.',
        fix: 'Write `slot="name"`. To choose between slots, put each under an `if`.',
        at: named?.at,
      });
    }
    const attributes = parts.attributes.filter((attribute) => attribute !== named && !lets.includes(attribute));
    const content = build({ ...parts, attributes }, tagName === 'template');
    const node: Node = { kind: 'group', body: withParameters(lets, [content]) };
    this.set(node, { slot: slot || DEFAULT_SLOT, lets, at: (named ?? parts).at });
    return node;
  }
}

export function parameterName({ name }: Attribute): string {
  return name.slice('let:'.length);
}

/** A body with the variables that `let:` attributes declare. */
export function withParameters(lets: readonly Attribute[], body: Body): Body {
  const [first] = lets;
  return first ? [block([...lets.map(declareParameter), ...body], first.at)] : body;
}

function declareParameter(attribute: Attribute): Node {
  const name = parameterName(attribute);
  const variable = attribute.value.code === 'true' ? name : (constantString(attribute.value) ?? attribute.value.code);
  const code = `let ${variable} = ${SLOT_PARAMETERS}[${JSON.stringify(name)}]`;
  if (tryProgram(code)?.body.length === 1) return statement(code, attribute.at);
  throw new VengeanceError('SLOT_SYNTAX', {
    message: `\`${variable}\` cannot be the name of a variable.`,
    fix: `Rename it, as in \`let:${name}="item"\`.`,
    at: attribute.at,
  });
}
