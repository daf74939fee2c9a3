import path from 'node:path';
import { packageNameOf } from '../../assets/paths.ts';
import { isStaticFile } from '../../assets/styles/static-file.ts';
import { parseRelativeUrl } from '../../assets/styles/url-nodes.ts';
import type { Excerpt, Position } from '../../diagnostics/position.ts';
import { locator } from '../../schema/syntax/tree.ts';
import type { ScanResult } from './result.ts';
import { type StyleToken, styleTokens } from './style-tokens.ts';

const LOADS = ['@use', '@forward', '@import', '@require'];
const ENDINGS = new Map(Object.entries({ scss: ['.scss', '.sass'], sass: ['.sass', '.scss'], stylus: ['.styl'] }));

/** `language` is a fence's, or a file's extension without the dot. */
export function scanStyle(source: Excerpt, language: string, scan: ScanResult): void {
  const tokens = [...styleTokens(source.text, language !== 'css')];
  const locate = locator(source);
  let loaded: StyleToken | undefined;
  for (const [index, token] of tokens.entries()) {
    if (language === 'sass' && token.kind === 'word' && token.text === '@import') {
      for (const written of unquotedImports(source.text, token))
        noteStylesheet(written, language, locate(token.offset), scan);
    }
    if (token.kind !== 'string' && token.kind !== 'url') continue;
    const [before, earlier] = [tokens[index - 1]?.text ?? '', tokens[index - 2]];
    const caller = before === '(' ? (earlier?.text.toLowerCase() ?? '') : '';
    const isListed = before === ',' && earlier === loaded && earlier !== undefined;
    if (token.kind === 'string' && (LOADS.includes(before) || isListed || caller.endsWith('load-css'))) {
      loaded = token;
      noteStylesheet(token.text, language, locate(token.offset), scan);
    } else noteUrl(token.text, token.kind === 'url' || caller === 'url', locate(token.offset), scan);
  }
}

/** The indented syntax takes the rest of the line as paths, with no quotes. */
function unquotedImports(code: string, { offset, text }: StyleToken): string[] {
  const [line = ''] = code.slice(offset + text.length).split('\n', 1);
  return line
    .split(',')
    .map((part) => part.trim())
    .filter((part) => /^[\w./-]+$/.test(part));
}

function noteStylesheet(written: string, language: string, at: Position, scan: ScanResult): void {
  if (written.startsWith('pkg:')) scan.packages.add(packageNameOf(written.slice('pkg:'.length)));
  if (URL.canParse(written) || written.startsWith('//') || language === 'css') return;

  const own = ENDINGS.get(language) ?? [`.${language}`];
  const endings = [...own, '.css'];
  const files = endings.includes(path.extname(written))
    ? [written]
    : [written, `${written}/index`].flatMap((stem) => endings.map((ending) => stem + ending));
  const candidates = files.flatMap((file) => [
    path.posix.join(path.posix.dirname(file), `_${path.posix.basename(file)}`),
    file,
  ]);
  scan.references.push({ kind: 'stylesheet', written, candidates, at });
}

/** Any string with the ending of an image or a font counts, since it may reach `url()` through a mixin. */
function noteUrl(written: string, isCertain: boolean, at: Position, scan: ScanResult): void {
  const computed = written.indexOf('#{');
  const suffix = written.slice(written.lastIndexOf('}') + 1).split(/[?#]/, 1)[0] ?? '';
  const url = parseRelativeUrl(computed < 0 ? written : written.slice(0, computed) || './');
  if (!url || !isStaticFile(computed < 0 ? url.path : `x${suffix}`)) return;
  const kind = isCertain && computed < 0 ? 'url' : 'guess';
  scan.references.push({ kind, written, candidates: [url.path], at, ...(computed >= 0 && { suffix }) });
}
