import { Ajv, type SchemaObject } from 'ajv';
import type { Edit } from '../../protocol/api.ts';
import type { WholeApi } from '../../protocol/language.ts';
import { Refusal } from './guards.ts';

type Members = Record<string, SchemaObject>;

/** A name that ends in `?` is optional. Members that are not named are let through, and never read. */
function object(members: Members): SchemaObject {
  return {
    type: 'object',
    properties: Object.fromEntries(Object.entries(members).map(([name, shape]) => [name.replace('?', ''), shape])),
    required: Object.keys(members).filter((name) => !name.endsWith('?')),
  };
}

const anything = {};
const text = { type: 'string' };
const flag = { type: 'boolean' };
const index = { type: 'integer', minimum: 0 };
const listOf = (items: SchemaObject): SchemaObject => ({ type: 'array', items });
const orNull = (shape: SchemaObject): SchemaObject => ({ ...shape, nullable: true });
const exactlyOne = (properties: Members): SchemaObject => ({
  type: 'object',
  properties,
  additionalProperties: false,
  minProperties: 1,
  maxProperties: 1,
});

const section = { enum: ['template', 'style', 'scripts', 'defaults', 'attributes', 'examples', 'model'] };
const path = listOf(text);
const value = exactlyOne({ literal: anything, expression: text });
const content = exactlyOne({ literal: text, expression: text, pug: text });
const place = object({ where: { enum: ['before', 'after', 'inside'] }, 'node?': text, 'slot?': text, 'block?': text });
const newNode = { $ref: 'newNode' };
const NEW_NODE = object({
  kind: { enum: ['element', 'module', 'slot', 'text', 'if', 'each'] },
  'name?': text,
  'attributes?': listOf(object({ name: text, value })),
  'content?': content,
  'code?': text,
  'children?': listOf(newNode),
});

const EDITS: Record<Edit['type'], Members> = {
  insert: { place, node: newNode },
  move: { node: text, 'last?': text, place },
  duplicate: { node: text, 'last?': text },
  remove: { node: text },
  wrap: { node: text, 'last?': text, wrapper: newNode },
  setContent: { node: text, content: orNull(content) },
  setAttribute: { node: text, name: text, value: orNull(value) },
  renameAttribute: { node: text, name: text, to: text },
  setClasses: { node: text, classes: listOf(text) },
  setTag: { node: text, name: text },
  setCode: { node: text, code: text },
  extract: { node: text, 'last?': text, name: text },
  addField: { parent: path, name: text, fieldType: text },
  removeField: { path },
  renameField: { path, name: text },
  moveField: { path, parent: path, index },
  setFieldType: { path, fieldType: text, list: flag },
  setFieldOptional: { path, optional: flag },
  setKeyword: { path, keyword: text },
  setFence: { section, index, text, 'flags?': listOf(text) },
  setDescription: { text },
  setStyle: { selector: text, property: text, 'value?': text, 'under?': text, 'narrower?': listOf(text) },
  setDefault: { name: text },
  setSource: { text },
};

const edit = {
  type: 'object',
  discriminator: { propertyName: 'type' },
  oneOf: Object.entries(EDITS).map(([type, members]) => object({ type: { const: type }, ...members })),
};

const REQUESTS: Record<keyof WholeApi, Members> = {
  complete: { file: text, 'fence?': object({ section, index }), text, line: index, column: index },
  diagnose: { file: text, check: { enum: ['types', 'site'] } },
  project: {},
  open: { file: text },
  edit: { file: text, version: text, edits: { ...listOf(edit), minItems: 1 }, 'merge?': text },
  create: { kind: { enum: ['view', 'module', 'layout', 'model'] }, name: text, 'layout?': text },
  duplicate: { file: text, name: text },
  rename: { file: text, name: text },
  remove: { file: text },
  undo: {},
  redo: {},
  sample: { file: text },
  setSample: { file: text, 'version?': text, 'data?': { type: 'object' }, 'merge?': text },
  tryStyle: { file: text, edit: object(EDITS.setStyle) },
  tryModel: { file: text, body: anything },
};

const ajv = new Ajv({ discriminator: true, meta: false, validateSchema: false }).addSchema(NEW_NODE, newNode.$ref);
const checks = new Map(Object.entries(REQUESTS).map(([name, members]) => [name, ajv.compile(object(members))]));

export function isMethod(name: string): name is keyof WholeApi {
  return checks.has(name);
}

export function checkRequest(method: keyof WholeApi, body: unknown): void {
  const check = checks.get(method);
  if (!check?.(body)) throw new Refusal(400, `${ajv.errorsText(check?.errors, { dataVar: 'The request' })}.`);
}
