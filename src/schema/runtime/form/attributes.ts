import { DAY, timeOf } from '../dates.ts';
import { isMultiple } from '../predicates.ts';
import type { ResolvedField } from '../resolve.ts';
import { hasType, optionsOf, type Rule } from '../rule.ts';
import type { FieldAttributes } from '../types.ts';
import { htmlPattern } from './html-pattern.ts';

const TEXT_TYPES = ['email', 'url', 'password'] as const;

/** A constraint that HTML cannot state exactly is loosened or left out, so that a browser refuses no valid value. */
export function attributesOf({ shape, required, certain }: ResolvedField): FieldAttributes {
  const attributes = constraintsOf(certain ? shape : {});
  let needed = true;
  // On a checkbox `required` means ticked. On one of several inputs for a list, it would demand that very one.
  if (hasType(shape, 'boolean')) needed = optionsOf(shape)?.every((option) => option === true) ?? false;
  else if (attributes.type === 'file' && attributes.multiple) needed = Boolean(shape.minItems);
  else if (hasType(shape, 'array') || hasType(shape, 'object')) needed = false;
  if (required && needed) attributes.required = true;
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined));
}

function constraintsOf(shape: Rule): FieldAttributes {
  const [type, other] = shape.types?.filter((name) => name !== 'null') ?? [];
  if (other) return { type: 'text' };
  if (type === 'boolean') return { type: 'checkbox' };
  if (type === 'file') return { type, accept: shape.accept };
  if (type === 'array') {
    const { items } = shape;
    return { ...(items && hasType(items, 'file') && constraintsOf(items)), multiple: true };
  }
  if (type === 'object') return {};
  if (type === 'number' || type === 'integer') return numberConstraints(shape, type === 'integer');
  if (type === 'date') return dateConstraints(shape);
  if (shape.format === 'date') return { type: 'date' };
  if (shape.format === 'time') return { type: 'time', step: 'any' };
  return {
    type: TEXT_TYPES.find((name) => name === shape.format) ?? 'text',
    minlength: shape.minLength,
    maxlength: shape.maxLength,
    pattern: shape.pattern && htmlPattern(shape.pattern),
  };
}

function numberConstraints(shape: Rule, whole: boolean): FieldAttributes {
  const step = whole && !Number.isInteger(shape.multipleOf) ? 1 : shape.multipleOf;
  const [min, max] = limitsOf(shape, Number, step);
  return { type: 'number', min, max, step: step ?? 'any' };
}

function dateConstraints(shape: Rule): FieldAttributes {
  const withTime = shape.format === 'date-time';
  const [min, max] = limitsOf(shape, timeOf, withTime ? undefined : DAY).map((time) =>
    time === undefined ? time : new Date(time).toISOString().replace(withTime ? /(?::00\.000)?Z$/ : /T.*/, ''),
  );
  return withTime ? { type: 'datetime-local', min, max, step: 'any' } : { type: 'date', min, max };
}

/** A browser counts steps from `min`, so each bound moves inward to the nearest value that is allowed. */
function limitsOf(shape: Rule, measure: (bound: unknown) => number, step?: number): (number | undefined)[] {
  function limit(inclusive: unknown, exclusive: unknown, inward: 1 | -1): number | undefined {
    const candidates = [inclusive, exclusive].flatMap((bound, isExclusive) => {
      if (bound === undefined) return [];
      const value = measure(bound) * inward;
      if (step === undefined) return [value];
      const steps = isMultiple(value, step) ? Math.round(value / step) + isExclusive : Math.ceil(value / step);
      return [Number.isInteger(step) ? steps * step : Number((steps * step).toPrecision(15))];
    });
    return candidates.length > 0 ? Math.max(...candidates) * inward + 0 : undefined;
  }
  return [limit(shape.minimum, shape.exclusiveMinimum, 1), limit(shape.maximum, shape.exclusiveMaximum, -1)];
}
