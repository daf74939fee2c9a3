import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ValidateFunction } from 'ajv';
import { lazy, packagePath } from '../files/lazy.ts';
import { createAjv } from './ajv/compile.ts';
import { ajvSchema } from './ajv/schema.ts';
import { type Declaration, type Models, reachedModels, standaloneSchema } from './declaration.ts';
import { link } from './link.ts';
import { forBrowser } from './private-fields.ts';
import { formats } from './runtime/formats.ts';
import { hasType, type Rule, walkRules } from './runtime/rule.ts';
import type { Validator } from './runtime/validator.ts';

const standaloneCode = lazy<(ajv: unknown, check: ValidateFunction) => string>('ajv/dist/standalone/index.js');

/**
 * An ES module whose default export is the model, with no need of eval. Only the server's checks private fields in full.
 * It imports by absolute path, and some of that is CommonJS, so it is for a bundler.
 */
export function modelModuleSource(name: string, own: Declaration, models: Models, side: 'browser' | 'server'): string {
  const written = new Map(models).set(name, own);
  const all =
    side === 'server' ? written : new Map(Array.from(written, ([other, model]) => [other, forBrowser(model, written)]));
  const declaration = all.get(name) as Declaration;
  const validator = link(declaration, all);
  const ajv = createAjv(true);
  const checks = validator.entries.map((rule) => {
    const code = standaloneCode()(ajv, ajv.compile(ajvSchema(rule, validator)));
    return `((module) => {${code}\nreturn module.exports; })({})`;
  });
  // The root is written once, as the checks are found by the identity of their rules.
  const rules = Array.from(reachedModels(declaration, all), ([modelName, { rule }]) => {
    return `[${JSON.stringify(modelName)}, ${rule === validator.root ? 'root' : literal(rule)}]`;
  });
  const needsMoreFormats = hasRule(validator, usesOtherFormat);
  const needsLists = hasRule(validator, (rule) => hasType(rule, 'array'));

  return [
    `import { createModel } from ${runtimeFile('model')};`,
    `import { Validator } from ${runtimeFile('validator')};`,
    `import { ListReader } from ${runtimeFile('form/lists')};`,
    `import { fileFailures } from ${runtimeFile('files')};`,
    `import { siblingFailures } from ${runtimeFile('siblings')};`,
    `import { formats as ownFormats } from ${runtimeFile('formats')};`,
    ...(side === 'server' ? [`import { unknownField } from ${runtimeFile('../unknown-field')};`] : []),
    ...(needsMoreFormats
      ? [`import { fullFormats } from ${JSON.stringify(packagePath('ajv-formats/dist/formats.js'))};`]
      : []),
    `const formats = ${needsMoreFormats ? '{ ...fullFormats, ...ownFormats }' : 'ownFormats'};`,
    `const checks = [\n${checks.join(',\n')}\n];`,
    `const root = ${literal(validator.root)};`,
    `const validator = new Validator(root, new Map([${rules.join(', ')}]), (rule, { entries }) => checks[entries.indexOf(rule)]);`,
    `const schema = ${literal(standaloneSchema(declaration, all))};`,
    `export default createModel({ name: ${JSON.stringify(name)}, validator, schema${needsLists ? ', Lists: ListReader' : ''}${side === 'server' ? ', unknownField' : ''} });\n`,
  ].join('\n');
}

function hasRule({ entries }: Validator, test: (rule: Rule) => boolean): boolean {
  let found = false;
  for (const entry of entries) {
    walkRules(entry, (rule) => {
      found ||= test(rule);
    });
  }
  return found;
}

function usesOtherFormat({ format, types }: Rule): boolean {
  return format !== undefined && !Object.hasOwn(formats, format) && types?.includes('string') !== false;
}

/** Parsed, since in an object literal `__proto__` is not data. */
function literal(value: unknown): string {
  return `JSON.parse(${JSON.stringify(JSON.stringify(value))})`;
}

/** The runtime is `.ts` beside this file's source, and `.js` beside its build. */
function runtimeFile(name: string): string {
  const thisFile = fileURLToPath(import.meta.url);
  return JSON.stringify(path.join(path.dirname(thisFile), 'runtime', name + path.extname(thisFile)));
}
