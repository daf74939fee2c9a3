import { constantOf } from '../../../compiler/constant.ts';
import { parseTemplate } from '../../../compiler/template.ts';
import type { Attribute } from '../../../compiler/tree.ts';
import { attempt } from '../../../diagnostics/outcome.ts';
import type { CompiledModule } from '../../../engine/compiled/module.ts';
import { disk } from '../../../files/disk.ts';
import type { Rule } from '../../../schema/runtime/rule.ts';
import type { Json } from '../../protocol/files.ts';
import type { NodeAttribute, WrittenValue } from '../../protocol/template.ts';
import { sampleValue } from '../../samples/from-rule.ts';

/** A value for each required argument: the literal that its first Example passes, or else one of its type. */
export function startingArguments(module: CompiledModule): NodeAttribute[] {
  const { checker, declaration, models } = module;
  if (!checker || checker.required.length === 0) return [];
  const written = firstExample(module);
  return checker.required.map((name) => {
    const rule = declaration?.rule.properties?.[name] as Rule;
    const fromExample = written
      .filter((attribute) => attribute.name === name)
      .map(({ value }) => constantOf(value)?.value);
    const candidates = [...fromExample, sampleValue(name, rule, models)] as (Json | undefined)[];
    const literal = candidates.find((value) => value !== undefined && !checker.checkOne(name, value));
    return { name, value: literal === undefined ? computed(name, rule, candidates.at(-1)) : { literal } };
  });
}

function firstExample({ name, source }: CompiledModule): readonly Attribute[] {
  const settings = { pug: {}, viewFolders: [], layeredViews: false };
  for (const example of source.examples) {
    const parsed = attempt(() => parseTemplate('view', example, settings, disk));
    const calls = parsed.error ? [] : parsed.value.analysis.calls;
    const own = calls.find(({ target }) => 'name' in target && target.name === name);
    if (own) return own.attributes;
  }
  return [];
}

/**
 * Writes an expression for what no literal can be: a function, data that holds a Date, or text that must fit a pattern.
 */
function computed(name: string, rule: Rule, sample: Json | undefined): WrittenValue {
  if (rule.types?.includes('function')) return { expression: '(value) => value' };
  const code = sample === undefined ? undefined : codeOf(sample);
  return { expression: code?.includes('new Date(') ? code : `locals[${JSON.stringify(name)}]` };
}

function codeOf(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(codeOf).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}: ${codeOf(member)}`);
    return `{ ${members.join(', ')} }`;
  }
  const isDate = typeof value === 'string' && new Date(value).toJSON() === value;
  return isDate ? `new Date(${JSON.stringify(value)})` : JSON.stringify(value);
}
