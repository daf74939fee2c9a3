import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { VengeanceError } from '../../diagnostics/error.ts';
import { build } from '../esbuild/build.ts';
import { shortHash } from '../hash.ts';
import { TYPES } from '../served-code.ts';
import type { StaticFile } from '../types.ts';

const STEM = 'stream.';

let file: StaticFile | undefined;

/** The browser's code for streaming. It is a file of its own, so that only a page that streams loads it. */
export function streamScript(): StaticFile {
  if (file) return file;
  const thisFile = fileURLToPath(import.meta.url);
  const { code, errors } = build({
    stdin: {
      contents: `import './client/stream${path.extname(thisFile)}';`,
      resolveDir: path.resolve(thisFile, '../../..'),
    },
    ...{ bundle: true, format: 'iife', target: 'es2022', minify: true, ignoreAnnotations: true, tsconfigRaw: {} },
  });
  if (errors[0]) {
    const message = `The script for streaming could not be bundled: ${errors[0].text}.`;
    throw new VengeanceError('BUNDLER_FAILED', { message });
  }
  const bytes = Buffer.from(code.trim());
  file = { name: `${STEM}${shortHash(bytes)}.js`, type: TYPES.js, bytes };
  return file;
}

/** Another process may have rendered the page that asks for it. */
export function streamScriptNamed(name: string): StaticFile | undefined {
  return name.startsWith(STEM) && name === streamScript().name ? streamScript() : undefined;
}
