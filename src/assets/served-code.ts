import type { Bundle } from './types.ts';

export const TYPES = { css: 'text/css; charset=utf-8', js: 'text/javascript; charset=utf-8' };
export const MAP_TYPE = 'application/json; charset=utf-8';

/** The text of the comment that names a map. Were it written with its `//`, tools would take it for this file's own. */
export function mapLink(url: string): string {
  return `# sourceMappingURL=${url}`;
}

/** The code as it is sent. `name` is that of its file, and its map stands beside that. */
export function withMapLink({ code, map }: Omit<Bundle, 'hash'>, name: string, language: keyof typeof TYPES): string {
  if (code === '' || map === undefined) return code;
  const link = mapLink(`${name}.map`);
  return `${code}${code.endsWith('\n') ? '' : '\n'}${language === 'css' ? `/*${link} */` : `//${link}`}\n`;
}
