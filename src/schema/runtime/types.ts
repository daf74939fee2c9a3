/** A JSON Schema 2020-12 document, or a part of one. */
export interface JsonSchema {
  readonly [keyword: string]: unknown;
  readonly type?: string | readonly string[];
  readonly title?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly unknown[];
  readonly items?: JsonSchema | false;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly $ref?: string;
  readonly $defs?: Readonly<Record<string, JsonSchema>>;
}

/**
 * `errors` is `null`, or maps each failing path to a sentence for the end user; the path of the whole is `''`.
 * With errors, `value` still holds what was given, so that a form can show it again.
 */
export type Validation<Value = Record<string, unknown>> =
  { value: Value; errors: null } | { value: Record<string, unknown>; errors: Record<string, string> };

/** Attributes for an `input`. Those that do not apply are absent. */
export interface FieldAttributes {
  type?: 'text' | 'email' | 'url' | 'password' | 'number' | 'checkbox' | 'date' | 'time' | 'datetime-local' | 'file';
  required?: true;
  minlength?: number;
  maxlength?: number;
  pattern?: string;
  min?: number | string;
  max?: number | string;
  step?: number | 'any';
  multiple?: true;
  accept?: string;
}

/** One failing field, as the option `message` is told of it. */
export interface Issue {
  /** The field's key in `errors`, such as `items.0.price`. */
  readonly path: string;
  readonly rule:
    | 'required'
    | 'dependentRequired'
    | 'type'
    | 'enum'
    | 'const'
    | 'minLength'
    | 'maxLength'
    | 'pattern'
    | 'format'
    | 'minimum'
    | 'maximum'
    | 'exclusiveMinimum'
    | 'exclusiveMaximum'
    | 'multipleOf'
    | 'minItems'
    | 'maxItems'
    | 'uniqueItems'
    | 'contains'
    | 'minProperties'
    | 'maxProperties'
    | 'additionalProperties'
    | 'propertyNames'
    | 'accept'
    | 'maxBytes'
    | 'anyOf'
    | 'oneOf'
    | 'not'
    | 'ambiguous'
    | 'depth';
  /** What the rule asks for. Where it names another field, this is that field's title. */
  readonly limit: string | number | boolean | null | readonly (string | number | boolean)[] | undefined;
  /** The field's `title`, or else its name. */
  readonly title: string;
  /** The field's own `message`, or else our sentence. */
  readonly message: string;
}

export interface ValidateOptions {
  /** Gives the sentence for a failing field. If it gives nothing, `issue.message` stands. */
  readonly message?: ((issue: Issue) => string | null | undefined) | undefined;
}

export interface ValidateFormOptions extends ValidateOptions {
  /** Multer's `req.file` or `req.files`. */
  readonly files?: object | null | undefined;
}

/** The second form lets it be a callback, as in `rows.map(Contact.validate)`, where an index follows the data. */
type Validate<Value, Options> = {
  (data: unknown, options?: Options): Validation<Value>;
  (data: unknown): Validation<Value>;
};

export type StandardResult<Value> =
  | { readonly value: Value; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };

/** Version 1 of https://standardschema.dev. */
export interface StandardSchema<Value> {
  readonly version: 1;
  readonly vendor: 'vengeance';
  readonly validate: (data: unknown) => StandardResult<Value>;
  /** For type inference only. */
  readonly types?: { readonly input: unknown; readonly output: Value } | undefined;
}

/**
 * A file with a Model section, ready to validate data.
 *
 * @example
 * const Contact = views.model('site.Contact');
 */
export interface Model<Value = Record<string, unknown>> {
  /**
   * Checks data, and gives a copy with defaults filled in and undeclared fields dropped.
   *
   * @example
   * const { value, errors } = Contact.validate({ name: 'Ada' });
   * // errors: { email: 'This field is required.' }
   */
  readonly validate: Validate<Value, ValidateOptions>;
  /**
   * The same for what a browser posts: `req.body`, `URLSearchParams` or `FormData`.
   * Text is trimmed, and becomes numbers, dates, booleans and lists.
   *
   * @example
   * const { value, errors } = Contact.validateForm(req.body);
   * if (errors) res.status(422).render('contact', { value, errors });
   */
  readonly validateForm: Validate<Value, ValidateFormOptions>;
  /**
   * HTML constraint attributes for the input of one field. Throws if the model has no such path.
   *
   * @example
   * Contact.field('email'); // { type: 'email', maxlength: 120, required: true }
   */
  readonly field: (path: string) => FieldAttributes;
  /**
   * Plain JSON Schema 2020-12, with other models under `$defs`.
   *
   * @example
   * app.get('/contact.schema.json', (req, res) => res.json(Contact.schema));
   */
  readonly schema: JsonSchema;
  /**
   * Lets a library that takes a Standard Schema take the model itself.
   *
   * @example
   * trpc.procedure.input(Contact).mutation(({ input }) => save(input));
   */
  readonly '~standard': StandardSchema<Value>;
}
