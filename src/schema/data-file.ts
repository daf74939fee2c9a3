import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { type Excerpt, startOf } from '../diagnostics/position.ts';
import { decodeStrictly } from '../files/decode.ts';
import { lossyNumberWarnings } from './lossy-numbers.ts';
import { parseJson } from './syntax/json.ts';
import { type DataNode, plainValue } from './syntax/tree.ts';
import { parseYaml } from './syntax/yaml.ts';

const PARSERS: Record<string, (source: Excerpt) => DataNode | undefined> = {
  '.json': parseJson,
  '.jsonc': parseJson,
  '.yaml': parseYaml,
  '.yml': parseYaml,
};

/** The locals in a JSON or YAML file. Its extension says which it is, and failing that its text. */
export function readDataFile(
  filename: string,
  bytes: Buffer,
  warn?: (message: string) => void,
): Record<string, unknown> {
  const file = decodeStrictly(filename, bytes);
  const start = startOf(file);
  const node = (PARSERS[path.extname(filename).toLowerCase()] ?? parseEither)({ text: file.text, start });
  if (node?.kind === 'mapping') {
    if (warn) for (const warning of lossyNumberWarnings(node)) warn(warning);
    return plainValue(node) as Record<string, unknown>;
  }
  const held = node?.kind === 'list' ? 'a list' : 'a single value';
  throw new VengeanceError('DATA_INVALID', {
    message: `The data must give names and their values, but is ${node ? held : 'empty'}.`,
    fix: 'Name each local, as in `{ "items": [] }` in JSON or `items: []` in YAML.',
    at: node?.at ?? start,
  });
}

function parseEither(source: Excerpt): DataNode | undefined {
  // Read as YAML, broken JSON could pass with another meaning.
  return /^\s*(?:[{[]|\/[/*])/.test(source.text) ? parseJson(source) : parseYaml(source);
}
