import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { escapeValue } from '../html/escape.ts';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };

/**
 * Other users can read a program's arguments, so the browser is given a private file that leads on to `url`.
 * Where there is no browser nothing happens, since the address has been printed.
 */
export function openInBrowser(url: string): void {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-open-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  const page = path.join(folder, 'editor.html');
  fs.writeFileSync(page, `<!DOCTYPE html><meta http-equiv="refresh" content="0; url=${escapeValue(url)}">\n`);
  spawn(OPENERS[process.platform] ?? 'xdg-open', [page], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
