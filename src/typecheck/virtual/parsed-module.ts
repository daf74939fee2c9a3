import type { AnyNode } from 'acorn';
import { boundNames } from '../../compiler/analyze/scopes.ts';
import { fenceProgram, type UserProgram } from '../../compiler/lint/programs.ts';
import { parseScript, type Script } from '../../compiler/live/scripts.ts';
import { declarationsOf } from '../../compiler/loader/fences.ts';
import { parseTemplate, type Template } from '../../compiler/template.ts';
import { ifSound } from '../../diagnostics/outcome.ts';
import type { Inputs } from '../../engine/cache/inputs.ts';
import type { Context } from '../../engine/context.ts';
import { allScripts, type ModuleFile } from '../../modules/module-file.ts';
import { parseScriptText } from '../../modules/script-syntax.ts';
import { virtualPath } from './file.ts';

export interface ParsedFence extends Script {
  readonly program: UserProgram;
  /** The path of its virtual file. */
  readonly path: string;
  /** The names at its top that only TypeScript knows: types, and what it declares with `declare`. */
  readonly types: readonly string[];
}

/** A module's code, as far as it parses. Plain `check` reports the rest. */
export interface ParsedModule {
  readonly template: Template | undefined;
  readonly fences: readonly ParsedFence[];
  /** Whether a part is left out. It may declare or write any name, so none counts as unknown. */
  readonly isPartial: boolean;
}

export function parseCode(source: ModuleFile, context: Context, inputs: Inputs): ParsedModule {
  const excerpt = source.template;
  const template = excerpt && ifSound(() => parseTemplate('module', excerpt, context.parse, inputs));
  const written = allScripts(source);
  const fences = written.flatMap((fence, index) => {
    const script = ifSound(() => parseScript(fence));
    if (!script) return [];
    // The compiler's tree has lost its types, and only another fence needs their names.
    const { program } = fence.language === 'ts' && written.length > 1 ? parseScriptText(fence.text, 'ts') : {};
    const types = [...new Set(program?.body.flatMap(typeNames))].filter((name) => !script.declared.has(name));
    const declared = fence.role === 'server' ? new Set(declarationsOf(script).keys()) : script.declared;
    // An import of `a.js` would also find an `a.ts`, which TypeScript may still hold from before an edit.
    const path = virtualPath(source.file.filename, `${fence.language}${index}.${fence.language}`);
    return { ...script, declared, types, path, program: fenceProgram(script) };
  });
  return { template, fences, isPartial: fences.length < written.length || (!!excerpt && !template) };
}

function typeNames(statement: AnyNode): string[] {
  if (statement.type === 'ImportDeclaration') return statement.specifiers.map(({ local }) => local.name);
  if (statement.type === 'ExportNamedDeclaration') return statement.declaration ? typeNames(statement.declaration) : [];
  const { declare, global, kind, id } = Object(statement);
  if (statement.type === 'VariableDeclaration')
    return declare ? statement.declarations.flatMap(({ id }) => boundNames(id).map(({ name }) => name)) : [];
  const isType =
    declare || ['TSInterfaceDeclaration', 'TSTypeAliasDeclaration', 'TSModuleDeclaration'].includes(statement.type);
  return isType && id?.name && !global && kind !== 'global' ? [id.name] : [];
}
