import { SIDES } from './properties.ts';
import { hasImage, shorthandOf, sidesIn } from './values.ts';

export type Declarations = Readonly<Record<string, string>>;

/** An empty value removes the declaration. */
export type DeclarationChange = readonly [property: string, value: string];

/** For one side of a margin or a padding that only a plain shorthand sets: all four sides, and which one it is. */
function withinShorthand(declarations: Declarations, property: string) {
  const [box = '', side = ''] = property.split('-');
  const isSide = SIDES.includes(side) && (box === 'margin' || box === 'padding');
  const sides = isSide && !(property in declarations) ? sidesIn(declarations[box]) : undefined;
  return sides && { box, sides, index: SIDES.indexOf(side) };
}

/** A `background` that is only a colour is changed in place. One with an image is left alone. */
function nameIn(declarations: Declarations, property: string): string {
  const { background } = declarations;
  const isHeld = property === 'background-color' && !(property in declarations) && background !== undefined;
  return isHeld && !hasImage(background) ? 'background' : property;
}

/** What a rule sets a property to, or nothing. */
export function valueIn(declarations: Declarations, property: string): string {
  const within = withinShorthand(declarations, property);
  return within?.sides[within.index] ?? declarations[nameIn(declarations, property)] ?? '';
}

/** What one would change in a rule by hand, so that a property has a value. */
export function changesFor(declarations: Declarations, property: string, value: string): DeclarationChange[] {
  const within = withinShorthand(declarations, property);
  if (within && sidesIn(value)?.[0] === value)
    return [[within.box, shorthandOf(within.sides.with(within.index, value))]];
  if (within && !value) {
    const longhands = SIDES.map((side, at): DeclarationChange => [`${within.box}-${side}`, within.sides[at] ?? '']);
    return [...longhands.filter(([name]) => name !== property && !(name in declarations)), [within.box, '']];
  }

  const name = nameIn(declarations, property);
  if (!value || name in declarations) return [[name, value]];
  // A new shorthand comes last in its rule, where it would undo its longhands. So they are written again after it.
  const undone = Object.entries(declarations).filter(
    ([other]) => other.startsWith(`${name}-`) && !other.endsWith('radius'),
  );
  return [[name, value], ...undone.flatMap((change): DeclarationChange[] => [[change[0], ''], change])];
}
