import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { embedScript } from '../../assets/embed.ts';
import { escapeValue } from '../../html/escape.ts';
import type { Briefing } from '../protocol/preview.ts';

let code: Promise<string> | undefined;

/** The script that speaks for the editor in a previewed page. */
export async function agentTag(briefing: Briefing): Promise<string> {
  code ??= bundleAgent();
  return `<script data-briefing="${escapeValue(JSON.stringify(briefing))}">${await code}</script>`;
}

/** Its code is `.ts` beside this file's source, and `.js` beside its build. */
async function bundleAgent(): Promise<string> {
  const { build } = await import('esbuild');
  const { dir, ext } = path.parse(fileURLToPath(import.meta.url));
  const entryPoints = [path.join(dir, 'agent', `index${ext}`)];
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, write: false, logLevel: 'silent' });
  return embedScript(outputFiles.map(({ text }) => text).join(''));
}
