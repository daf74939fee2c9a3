import type { CopyFields, FieldCopy } from './runtime/copy.ts';
import { getField } from './runtime/values.ts';

/**
 * What `loopOverFields` does, written out for one set of fields. Names that are fixed in the code make it several
 * times as fast, but it needs eval, so only the server uses it.
 */
export function compileFieldCopier(fields: readonly FieldCopy[]): CopyFields {
  const steps = fields.map(({ name, inherited, fallback, keepsScalars }, index) => {
    const key = JSON.stringify(name);
    const copied = `fields[${index}].copy(field, depth + 1, run)`;
    return `
      field = ${inherited ? `getField(data, ${key})` : `data[${key}]`};
      ${fallback === undefined ? '' : `if (field === undefined) field = fields[${index}].fallback;`}
      if (field !== undefined) value[${key}] = ${keepsScalars ? `typeof field !== 'object' ? field : ` : ''}${copied};`;
  });
  const source = `return (data, depth, run) => { const value = {}; let field; ${steps.join('')} return value; };`;
  return new Function('fields', 'getField', source)(fields, getField);
}
