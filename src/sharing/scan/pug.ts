import path from 'node:path';
import { lexerPlugin, pugLexer, tokensOf } from '../../compiler/parse/lexer-plugin.ts';
import { fromPug } from '../../compiler/parse/pug-error.ts';
import type { PugToken } from '../../compiler/parse/pug-tree.ts';
import { Sources } from '../../compiler/parse/sources.ts';
import type { Excerpt } from '../../diagnostics/position.ts';
import { isNamePart } from '../../modules/names.ts';
import type { ScanResult } from './result.ts';

const IN_TAG = ['class', 'id', 'start-attributes', 'attribute', 'end-attributes', '&attributes'];

/** Stops at the lexer: Pug's later stages would read files and run filters. */
export function scanPug(source: Excerpt, scan: ScanResult): void {
  const sources = new Sources(source);
  let tokens: PugToken[];
  try {
    tokens = tokensOf(new (pugLexer().Lexer)(source.text, { startingLine: source.start.line, plugins: [lexerPlugin] }));
  } catch (error) {
    throw fromPug(error, sources, source.start);
  }
  for (const [index, { type, val, loc }] of tokens.entries()) {
    if (type === 'tag' && val === 'm') scanTag(tokens, index + 1, scan);
    if (type !== 'path') continue;
    const written = String(val).trim();
    const file = path.extname(written) === '' ? `${written}.pug` : written;
    const isPug = ['include', 'extends'].includes(tokens[index - 1]?.type ?? '') && /\.(?:pug|jade)$/.test(file);
    const asJade = source.start.file.filename.endsWith('.jade') ? [file.replace(/\.pug$/, '.jade')] : [];
    const at = sources.position(loc.start);
    scan.references.push({ kind: isPug ? 'include' : 'text', written, candidates: [file, ...asJade], at });
  }
}

function scanTag(tokens: readonly PugToken[], start: number, scan: ScanResult): void {
  let end = start;
  while (IN_TAG.includes(tokens[end]?.type ?? '')) end++;
  const parts = tokens.slice(start, end);
  const [namespace, base] = parts.map(({ type, val }) =>
    type === 'class' && isNamePart(String(val)) ? String(val) : '',
  );
  if (!namespace) return;
  if (parts.some((part) => part.type === 'attribute' && Object(part).name === 'is')) scan.namespaces.add(namespace);
  else if (base) scan.names.add(`${namespace}.${base}`);
}
