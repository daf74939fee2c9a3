import { type Declaration, type Models, standaloneSchema } from './declaration.ts';
import { compileFieldCopier } from './field-copier.ts';
import { link } from './link.ts';
import { ListReader } from './runtime/form/lists.ts';
import { createModel } from './runtime/model.ts';
import type { Model, ValidateFormOptions, ValidateOptions } from './runtime/types.ts';
import { unknownField } from './unknown-field.ts';

export type { Model } from './runtime/types.ts';

/** Throws if a default does not fit. */
export function compileModel(name: string, declaration: Declaration, models: Models): Model {
  const all = new Map(models).set(name, declaration);
  return createModel({
    name,
    validator: link(declaration, all),
    schema: standaloneSchema(declaration, all),
    fieldCopier: compileFieldCopier,
    Lists: ListReader,
    unknownField,
  });
}

/** A model that an app can hold while its file is edited: each use goes to the one that `current` gives. */
export function followingModel(current: () => Model): Model {
  return {
    validate: (data, options?: ValidateOptions) => current().validate(data, options),
    validateForm: (body, options?: ValidateFormOptions) => current().validateForm(body, options),
    field: (path) => current().field(path),
    get schema() {
      return current().schema;
    },
    '~standard': { version: 1, vendor: 'vengeance', validate: (data) => current()['~standard'].validate(data) },
  };
}
