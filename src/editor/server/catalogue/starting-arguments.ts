import { constantOf } from '../../../compiler/constant.ts';
import { parseTemplate } from '../../../compiler/template.ts';
import type { Attribute } from '../../../compiler/tree.ts';
import { attempt } from '../../../diagnostics/outcome.ts';
import type { CompiledModule } from '../../../engine/compiled/module.ts';
import { disk } from '../../../files/disk.ts';
import type { Arguments } from '../../../render/types.ts';
import type { Rule } from '../../../schema/runtime/rule.ts';
import type { Json } from '../../protocol/files.ts';
import type { NodeAttribute } from '../../protocol/template.ts';
import { sampleValue } from '../../samples/from-rule.ts';
import { helper, revive } from '../../samples/revive.ts';

/**
 * A value for each argument that is required or `needed`: the literal that its first Example passes, or else one of its
 * type. Where the type does not say what it holds, the `sample` does.
 */
export function startingArguments(
  module: CompiledModule,
  needed: readonly string[] = [],
  sample: Arguments = {},
): NodeAttribute[] {
  const { checker, declaration, models } = module;
  const names = [...new Set([...(checker?.required ?? []), ...needed])];
  const written = names.length > 0 ? firstExample(module) : [];
  return names.map((name) => {
    const rule = (declaration?.rule.properties?.[name] ?? {}) as Rule;
    const fromExample = written
      .filter((attribute) => attribute.name === name)
      .map(({ value }) => constantOf(value)?.value);
    const ofType = rule.types?.includes('function') ? helper : revive(sampleValue(name, rule, models), undefined);
    const isShaped = [rule, rule.items || {}].some(({ model, properties }) => model || properties);
    const isVague = !rule.types || (!isShaped && typeof sample[name] === 'object');
    const candidates = [...fromExample, isVague ? sample[name] : undefined, ofType];
    const value = candidates.find(
      (one) => one !== undefined && !(declaration?.names.includes(name) && checker?.checkOne(name, one)),
    );
    // No text can be made to fit a pattern.
    if (value === undefined) return { name, value: { expression: `locals[${JSON.stringify(name)}]` } };
    return { name, value: isJson(value) ? { literal: value } : { expression: codeOf(value) } };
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

function isJson(value: unknown): value is Json {
  if (typeof value === 'function' || value instanceof Date || value instanceof File) return false;
  return typeof value !== 'object' || Object.values(value ?? {}).every(isJson);
}

/** An expression for what no literal can be: data that holds a function, a Date or a file. */
function codeOf(value: unknown): string {
  if (typeof value === 'function') return value === helper ? '(value) => value' : `() => (${codeOf(value())})`;
  if (value instanceof Date) return `new Date(${JSON.stringify(value)})`;
  if (value instanceof File) return `new File(["-"], ${codeOf(value.name)}, ${codeOf({ type: value.type })})`;
  if (Array.isArray(value)) return `[${value.map(codeOf).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}: ${codeOf(member)}`);
  return `{ ${members.join(', ')} }`;
}
