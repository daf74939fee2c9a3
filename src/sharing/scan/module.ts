import path from 'node:path';
import { sourceFile, startOf } from '../../diagnostics/position.ts';
import { decode } from '../../files/decode.ts';
import type { ModuleFile } from '../../modules/module-file.ts';
import { readDeclaration } from '../../schema/declaration.ts';
import { scanPug } from './pug.ts';
import { ScanResult } from './result.ts';
import { scanScript } from './script.ts';
import { scanStyle } from './style.ts';

/** Examples do not count: they are never rendered with the module. */
export function scanModule({ template, styles, scripts, attributes, model }: ModuleFile): ScanResult {
  const scan = new ScanResult();
  if (template) scanPug(template, scan);
  for (const fence of styles) scanStyle(fence, fence.language, scan);
  for (const fence of scripts) scanScript(fence, fence.language, scan);
  for (const fence of [attributes, model]) {
    for (const { name } of fence ? readDeclaration(fence).references : []) scan.names.add(name);
  }
  return scan;
}

export function scanServerFences({ serverScripts }: ModuleFile): ScanResult {
  const scan = new ScanResult();
  for (const fence of serverScripts) scanScript(fence, fence.language, scan);
  return scan;
}

/** A view, or a file that a module loads. */
export function scanFile(filename: string, bytes: Buffer): ScanResult {
  const scan = new ScanResult();
  const file = sourceFile(filename, decode(bytes));
  const source = { text: file.text, start: startOf(file) };
  const language = path.extname(filename).slice(1);
  if (/^(?:pug|jade)$/.test(language)) scanPug(source, scan);
  else if (/^(?:[cm]?[jt]s|[jt]sx)$/.test(language)) scanScript(source, language, scan);
  else if (/^(?:s?css|sass|less|styl)$/.test(language)) scanStyle(source, language, scan);
  return scan;
}
