import MagicString from 'magic-string';
import { partsNaming } from '../../compiler/analyze/members.ts';
import { resolveScopes } from '../../compiler/analyze/scopes.ts';
import { parseScript } from '../../compiler/live/scripts.ts';
import { sourceFile } from '../../diagnostics/position.ts';
import { allScripts, type ScriptFence } from '../../modules/module-file.ts';
import { parseModule } from '../../modules/read.ts';
import { type EditedFile, withinTemplate } from './apply.ts';
import { renameDefault } from './fields/edit.ts';
import { withinFence } from './module/index.ts';
import { renameArgument } from './pug/index.ts';
import { isPlainName } from './pug/write/values.ts';
import { refuse } from './refuse.ts';
import { argumentsInTypes } from './typed-arguments.ts';

/** Turns `$.from` into `$.to` in a module's own file: in its Template, its setup and server fences and its Defaults. */
export function renameInModule(module: EditedFile, from: string, to: string): string {
  const renamed = renameInCode(module, from, to);
  // Renaming in reverse finds any use of the new name, which would merge two arguments into one.
  if (renamed !== module.text && renameInCode(module, to, from) !== module.text) {
    refuse(`Its code already uses \`$.${to}\`.`, 'Choose another name.');
  }
  return renameDefault(renamed, module.filename, from, to);
}

function renameInCode(module: EditedFile, from: string, to: string): string {
  const { filename, text } = module;
  let result = withinTemplate(module, (code) => ({ text: renameArgument(code, from, to) })).text;
  for (const [index, fence] of allScripts(parseModule(sourceFile(filename, text))).entries()) {
    if (fence.role !== 'setup' && fence.role !== 'server') continue;
    const rename = (text: string): string => renameInScript({ ...fence, text }, from, to);
    result = withinFence(result, filename, { section: 'scripts', index }, rename);
  }
  return result;
}

/** Strings and comments stay as they are. */
function renameInScript(fence: ScriptFence, from: string, to: string): string {
  const code = new MagicString(fence.text);
  const { references } = resolveScopes(parseScript(fence).root, false);
  const uses = references.filter(({ node, scope }) => node.name === '$' && !scope);
  for (const part of uses.flatMap((use) => partsNaming(use, from))) {
    const key = isPlainName(to) && !part.computed ? to : JSON.stringify(to);
    if (part.type === 'Property') code.update(part.key.start, part.key.end, part.shorthand ? `${key}: ${from}` : key);
    else if (part.computed || isPlainName(to)) code.update(part.property.start, part.property.end, key);
    else code.update(part.start, part.end, `$${part.optional ? '?.' : ''}[${key}]`);
  }
  for (const { start, end } of argumentsInTypes(fence).filter(({ name }) => name === from)) {
    if (!isPlainName(to)) refuse(`\`typeof $.${to}\` would not be TypeScript.`, 'Use letters, digits and `_`.');
    code.update(start, end, to);
  }
  return code.toString();
}
