import type { ImportDeclaration } from 'acorn';
import type { Position } from '../../diagnostics/position.ts';
import { everyNode } from '../../modules/script-syntax.ts';
import { staticKey } from '../javascript.ts';
import { positionOf } from '../live/code.ts';
import type { Script } from '../live/scripts.ts';

export interface ImportedName {
  readonly local: string;
  /** Undefined for `* as local`. */
  readonly imported: string | undefined;
  readonly at: Position;
}

export interface StaticImport {
  readonly specifier: string;
  readonly names: readonly ImportedName[];
  readonly at: Position;
}

export interface DynamicImport {
  /** Undefined where it is computed. */
  readonly specifier: string | undefined;
  readonly at: Position;
}

/** As TypeScript does, this takes an import whose names are never used as values for one of types, and drops it. */
export function importsOf(script: Script, isUsed: (name: string) => boolean): StaticImport[] {
  const isTyped = script.fence.language === 'ts';
  return script.root.body.flatMap((statement) => {
    if (statement.type !== 'ImportDeclaration' || Object(statement).importKind === 'type') return [];
    const names = statement.specifiers
      .filter(({ local }) => script.declared.has(local.name) && (!isTyped || isUsed(local.name)))
      .map((part) => ({ local: part.local.name, imported: exportName(part), at: positionOf(script, part) }));
    if (names.length === 0 && statement.specifiers.length > 0) return [];
    return { specifier: String(statement.source.value), names, at: positionOf(script, statement.source) };
  });
}

export function dynamicImportsOf(script: Script): DynamicImport[] {
  return everyNode(script.root).flatMap((node) =>
    node.type === 'ImportExpression'
      ? { specifier: staticKey(node.source, true), at: positionOf(script, node.source) }
      : [],
  );
}

function exportName(part: ImportDeclaration['specifiers'][number]): string | undefined {
  if (part.type === 'ImportSpecifier') return staticKey(part.imported, false);
  return part.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
}
