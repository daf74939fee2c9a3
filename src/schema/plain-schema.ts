import { BOUNDS, hasType, isComposite, mapRule, optionsOf, type Rule, requiredFields } from './runtime/rule.ts';
import type { JsonSchema } from './runtime/types.ts';
import type { DataObject } from './runtime/values.ts';

const ANNOTATIONS = ['title', 'description', 'default', 'examples', 'deprecated', 'readOnly', 'writeOnly', '$comment'];

/** A rule in standard keywords only. It describes a value as JSON has it, so a date is text. */
export function plainSchema(rule: Rule): JsonSchema {
  const {
    types: _types,
    model: _model,
    optional: _optional,
    message: _message,
    ...keywords
  } = mapRule(rule, plainSchema);
  const nullable = Boolean(rule.optional);
  const wrapsNull = nullable && Boolean(rule.model || isComposite(rule));
  const schema: DataObject = { ...typeKeywords(rule, nullable && !wrapsNull), ...keywords };

  delete schema.required;
  const required = [...requiredFields(rule), ...(rule.required ?? [])];
  if (required.length > 0) schema.required = required;
  if (hasType(rule, 'date') && !hasType(rule, 'string')) describeDate(schema);
  const options = optionsOf(rule);
  if (options && nullable && !wrapsNull) {
    delete schema.const;
    schema.enum = [...new Set([...options, null])];
  }
  if (!wrapsNull) return schema;

  const entries = Object.entries(schema);
  const annotations = Object.fromEntries(entries.filter(([keyword]) => ANNOTATIONS.includes(keyword)));
  const constraints = Object.fromEntries(entries.filter(([keyword]) => !ANNOTATIONS.includes(keyword)));
  return { ...annotations, anyOf: [constraints, { type: 'null' }] };
}

function typeKeywords(rule: Rule, nullable: boolean): DataObject {
  if (rule.model) return { $ref: `#/$defs/${rule.model}` };
  if (hasType(rule, 'function')) return { $comment: 'function' };
  if (!rule.types) return {};
  const types = new Set(rule.types.map((type) => (type === 'date' ? 'string' : type)));
  if (nullable) types.add('null');
  return { type: types.size === 1 ? [...types][0] : [...types] };
}

/** JSON Schema has no bounds for dates, and `JSON.stringify` gives every date a time. */
function describeDate(schema: DataObject): void {
  for (const keyword of BOUNDS) delete schema[keyword];
  delete schema.format;
  const formats = [{ format: 'date' }, { format: 'date-time' }];
  if (!schema.anyOf) schema.anyOf = formats;
  else schema.allOf = [...((schema.allOf as DataObject[] | undefined) ?? []), { anyOf: formats }];
}
