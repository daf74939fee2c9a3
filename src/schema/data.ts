import { VengeanceError } from '../diagnostics/error.ts';
import type { Excerpt } from '../diagnostics/position.ts';
import { parseJson } from './syntax/json.ts';
import { type MappingNode, plainValue, textOf } from './syntax/tree.ts';
import { parseYaml } from './syntax/yaml.ts';

export interface DataSource extends Excerpt {
  readonly language: 'json' | 'yaml';
}

/** The names and values of a fence, each with its position. An empty fence is an empty mapping. */
export function readMapping(source: DataSource): MappingNode {
  const root = source.language === 'json' ? parseJson(source) : parseYaml(source);
  if (!root || (root.kind === 'scalar' && root.value === null))
    return { kind: 'mapping', at: source.start, entries: [] };
  if (root.kind === 'mapping') return root;

  const yamlFix = textOf(root)?.includes(':') ? 'Put a space after each colon.' : 'Write one `name: value` a line.';
  throw new VengeanceError('DATA_NOT_MAPPING', {
    message: `This fence must be a mapping of names to values, but is ${root.kind === 'list' ? 'a list' : 'one value'}.`,
    fix: source.language === 'json' ? 'Write an object, as in `{ "name": "value" }`.' : yamlFix,
    at: root.at,
  });
}

/** A Defaults fence, as plain data. */
export function readDefaults(source: DataSource): Record<string, unknown> {
  return plainValue(readMapping(source)) as Record<string, unknown>;
}
