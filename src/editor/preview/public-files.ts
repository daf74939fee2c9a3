import fs from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import path from 'node:path';
import { CONTENT_TYPES } from '../../assets/styles/static-file.ts';
import { disk } from '../../files/disk.ts';
import { isInside } from '../../files/paths.ts';
import { realPath } from '../../files/real-path.ts';

const TYPES: Record<string, string> = {
  ...CONTENT_TYPES,
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.mp3': 'audio/mpeg',
  '.mp4': 'video/mp4',
  '.webm': 'video/webm',
};

/** A preview has no origin, and so gets fonts and module scripts only by CORS. */
const NEEDS_CORS = /^(font\/|text\/javascript)/;

/** Sends one of the static files that pages link, and gives whether there is such a file. */
export async function sendPublic(folder: string | undefined, url: string, response: ServerResponse): Promise<boolean> {
  const names = url.split('/').slice(1).map(decodeURIComponent);
  const file = folder && find(folder, names);
  const type = file && TYPES[path.extname(file).toLowerCase()];
  if (!type) return false;
  const bytes = await fs.readFile(file);
  if (NEEDS_CORS.test(type)) response.setHeader('Access-Control-Allow-Origin', 'null');
  response.writeHead(200, { 'Content-Type': type }).end(bytes);
  return true;
}

/** A request's path is only ever compared with listed names. */
function find(folder: string, names: readonly string[]): string | undefined {
  let found = folder;
  for (const wanted of names) {
    const entry = disk.list(found).find(({ name }) => name === wanted && !name.startsWith('.'));
    if (!entry) return undefined;
    found = path.join(found, entry.name);
  }
  return disk.kind(found) === 'file' && isInside(realPath(folder), realPath(found)) ? found : undefined;
}
