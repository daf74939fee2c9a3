import type * as AjvModule from 'ajv/dist/2020.js';
import { lazy } from '../../files/lazy.ts';
import { formats } from '../runtime/formats.ts';
import type { Rule } from '../runtime/rule.ts';
import type { Check, Validator } from '../runtime/validator.ts';
import { keywordsFor } from './keywords.ts';
import { ajvSchema } from './schema.ts';

type Ajv = AjvModule.Ajv2020;

const ajvModule = lazy<typeof AjvModule>('ajv/dist/2020.js');
const otherFormats = lazy<{ fullFormats: Record<string, AjvModule.Format> }>('ajv-formats/dist/formats.js');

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
  for (const definition of keywordsFor(_)) ajv.removeKeyword(definition.keyword).addKeyword(definition);
  return ajv;
}

/** Compiles the rules of one validator. An Ajv keeps all that it has compiled, so each validator has its own. */
export function compiler(): (rule: Rule, validator: Validator) => Check {
  let ajv: Ajv | undefined;
  return (rule, validator) => {
    ajv ??= createAjv(false);
    return ajv.compile(ajvSchema(rule, validator)) as unknown as Check;
  };
}
