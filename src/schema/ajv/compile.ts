import type * as AjvModule from 'ajv/dist/2020.js';
import { lazy } from '../../files/lazy.ts';
import { formats } from '../runtime/formats.ts';
import type { Check, Program } from '../runtime/program.ts';
import type { Rule } from '../runtime/rule.ts';
import type { Run } from '../runtime/run.ts';
import { ajvSchema } from './schema.ts';

type Ajv = AjvModule.Ajv2020;

const ajvModule = lazy<typeof AjvModule>('ajv/dist/2020.js');
const otherFormats = lazy<{ fullFormats: Record<string, AjvModule.Format> }>('ajv-formats/dist/formats.js');

/** Each is a method of `Run`, with the type of value that it is for. */
const KEYWORDS = {
  isOfTypes: [],
  isInDateRange: [],
  isModel: [],
  isAnyOf: [],
  isOneOf: [],
  isMultipleOf: ['number'],
  hasUniqueItems: ['array'],
  hasFields: ['object'],
} satisfies Partial<Record<keyof Run, AjvModule.JSONType[]>>;

/** With `keepSource`, its functions can be printed; the text then expects a variable `formats`. */
export function createAjv(keepSource: boolean): Ajv {
  const { Ajv2020, _ } = ajvModule();
  const ajv = new Ajv2020({
    allErrors: true,
    verbose: true,
    messages: false,
    strict: false,
    strictNumbers: true,
    // Reading the declaration has checked it, and compiling the meta-schema would be most of the start-up time.
    meta: false,
    validateSchema: false,
    logger: false,
    formats: { ...otherFormats().fullFormats, ...formats },
    code: { source: keepSource, formats: _`formats` },
  });
  for (const [keyword, type] of Object.entries(KEYWORDS)) {
    ajv.addKeyword({
      keyword,
      type,
      error: { message: keyword, params: ({ params }) => _`{found: ${params.found}}` },
      code(context) {
        const { gen, data, schemaValue, it } = context;
        const call = _`this[${keyword}](${data}, ${schemaValue}, ${it.dataLevel}, ${Boolean(it.compositeRule)})`;
        const found = gen.const('found', call);
        context.setParams({ found });
        context.fail(found);
      },
    });
  }
  ajv.addKeyword({
    keyword: 'withoutInherited',
    type: 'object',
    before: 'maxProperties',
    code: ({ gen, data, schemaValue }) => gen.assign(data, _`this.withoutInherited(${data}, ${schemaValue})`),
  });
  return ajv;
}

/** Compiles the rules of one program. An Ajv keeps all that it has compiled, so each program has its own. */
export function compiler(): (rule: Rule, program: Program) => Check {
  let ajv: Ajv | undefined;
  return (rule, program) => {
    ajv ??= createAjv(false);
    return ajv.compile(ajvSchema(rule, program)) as unknown as Check;
  };
}
