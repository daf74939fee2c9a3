import path from 'node:path';
import { sourceFile, startOf } from '../../diagnostics/position.ts';
import { decode } from '../../files/decode.ts';
import type { ModuleFile } from '../../modules/module-file.ts';
import { readDeclaration } from '../../schema/declaration.ts';
import { Findings } from './findings.ts';
import { scanPug } from './pug.ts';
import { scanScript } from './script.ts';
import { scanStyle } from './style.ts';

/** Examples do not count: they are never rendered with the module. */
export function scanModule({ template, styles, scripts, attributes, model }: ModuleFile): Findings {
  const findings = new Findings();
  if (template) scanPug(template, findings);
  for (const fence of styles) scanStyle(fence, fence.language, findings);
  for (const fence of scripts) scanScript(fence, fence.language, findings);
  for (const fence of [attributes, model]) {
    for (const { name } of fence ? readDeclaration(fence).references : []) findings.names.add(name);
  }
  return findings;
}

/** A view, or a file that a module loads. */
export function scanFile(filename: string, bytes: Buffer): Findings {
  const findings = new Findings();
  const file = sourceFile(filename, decode(bytes));
  const source = { text: file.text, start: startOf(file) };
  const language = path.extname(filename).slice(1);
  if (/^(?:pug|jade)$/.test(language)) scanPug(source, findings);
  else if (/^(?:[cm]?[jt]s|[jt]sx)$/.test(language)) scanScript(source, language, findings);
  else if (/^(?:s?css|sass|less|styl)$/.test(language)) scanStyle(source, language, findings);
  return findings;
}
