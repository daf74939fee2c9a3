import type * as AjvModule from 'ajv/dist/2020.js';
import { fileFailures } from '../runtime/files.ts';
import type { ValidationRun } from '../runtime/run.ts';
import { siblingFailures } from '../runtime/siblings.ts';

type AjvKeyword = AjvModule.CodeKeywordDefinition & { keyword: string };
type CodeTag = typeof AjvModule._;

/** Each is a method of `ValidationRun`, with the type of value that it is for. */
const METHODS = {
  isOfTypes: [],
  isInDateRange: [],
  isModel: [],
  isAnyOf: [],
  isOneOf: [],
  isMultipleOf: ['number'],
  hasUniqueItems: ['array'],
  hasItems: ['array'],
  hasFields: ['object'],
} satisfies Partial<Record<keyof ValidationRun, AjvModule.JSONType[]>>;

/** Keywords that few models need. Printed code calls them by these names, so that a bundle holds only those it uses. */
const FUNCTIONS = [
  { keyword: 'fileFailures', ref: fileFailures, code: (_: CodeTag) => _`fileFailures` },
  { keyword: 'siblingFailures', ref: siblingFailures, code: (_: CodeTag) => _`siblingFailures` },
];

/** Our own keywords, and our versions of some of Ajv's. With them, generated code needs nothing of Ajv. */
export function keywordsFor(_: CodeTag): AjvKeyword[] {
  const calling = (
    keyword: string,
    type: AjvModule.JSONType[],
    callOf: (context: AjvModule.KeywordCxt) => AjvModule.Code,
  ): AjvKeyword => ({
    keyword,
    type,
    error: { message: keyword, params: ({ params }) => _`{found: ${params.found}}` },
    code(context) {
      const found = context.gen.const('found', callOf(context));
      context.setParams({ found });
      context.fail(found);
    },
  });
  const methods = Object.entries(METHODS).map(([keyword, type]) =>
    calling(
      keyword,
      type,
      ({ data, schemaValue, it }) =>
        _`this[${keyword}](${data}, ${schemaValue}, ${it.dataLevel}, ${Boolean(it.compositeRule)})`,
    ),
  );
  const functions = FUNCTIONS.map(({ keyword, ref, code }) =>
    calling(
      keyword,
      ['object'],
      ({ gen, data, schemaValue }) => _`${gen.scopeValue('func', { ref, code: code(_) })}(${data}, ${schemaValue})`,
    ),
  );

  // A character is one or two UTF-16 units, so `length` settles most texts without a count.
  const length = (keyword: string, fails: (data: AjvModule.Name, limit: number) => AjvModule.Code): AjvKeyword => ({
    keyword,
    type: 'string',
    before: 'pattern',
    error: { message: keyword, params: ({ schemaCode }) => _`{limit: ${schemaCode}}` },
    code: (context) => context.fail(fails(context.data, context.schema)),
  });

  return [
    ...methods,
    ...functions,
    length('minLength', (data, limit) => _`${data}.length < ${limit * 2} && this.lengthOf(${data}) < ${limit}`),
    length('maxLength', (data, limit) => _`${data}.length > ${limit} && this.lengthOf(${data}) > ${limit}`),
    { keyword: 'enum', code: (context) => context.pass(_`${context.schemaValue}.includes(${context.data})`) },
    {
      keyword: 'withoutInherited',
      type: 'object',
      before: 'maxProperties',
      code: ({ gen, data, schemaValue }) => gen.assign(data, _`this.withoutInherited(${data}, ${schemaValue})`),
    },
  ];
}
