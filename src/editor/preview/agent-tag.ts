import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { embedScript } from '../../assets/embed.ts';
import { escapeValue } from '../../html/escape.ts';
import type { AgentSettings } from '../protocol/preview.ts';

let bundled: Promise<string> | undefined;

/** Gives what writes the script that speaks for the editor in a previewed page. */
export async function loadAgent(): Promise<(briefing: AgentSettings) => string> {
  bundled ??= bundleAgent();
  const code = await bundled;
  return (briefing) => `<script data-briefing="${escapeValue(JSON.stringify(briefing))}">${code}</script>`;
}

/** Its code is `.ts` beside this file's source, and `.js` beside its build. */
async function bundleAgent(): Promise<string> {
  const { build } = await import('esbuild');
  const { dir, ext } = path.parse(fileURLToPath(import.meta.url));
  const entryPoints = [path.join(dir, 'agent', `index${ext}`)];
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, write: false, logLevel: 'silent' });
  return embedScript(outputFiles.map(({ text }) => text).join(''));
}
