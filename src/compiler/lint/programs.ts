import type { AnyNode, Program } from 'acorn';
import { ifSound } from '../../diagnostics/outcome.ts';
import { type Position, positionAt } from '../../diagnostics/position.ts';
import type { Warning } from '../../diagnostics/warning.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { parseVirtualScript } from '../analyze/parse-virtual-script.ts';
import { type Reference, resolveScopes } from '../analyze/scopes.ts';
import { parseScript, type Script } from '../live/scripts.ts';
import type { Template } from '../template.ts';
import type { Attribute, Code } from '../tree.ts';
import { allNodes } from '../walk.ts';

/** A template's virtual script, or one fence, with the way from its nodes back to the user's text. */
export interface UserProgram {
  readonly role: 'template' | ScriptFence['role'];
  readonly root: Program;
  readonly references: readonly Reference[];
  /** What a fence declares or imports at its top. */
  readonly declared: ReadonlySet<string>;
  /** The `on:`, `bind:` or other directive that a node is in. */
  directiveAt(node: AnyNode): Attribute | undefined;
  /** Whether a node is all of one piece of the user's code, as `save` is in `on:click=save`. */
  isWhole(node: AnyNode): boolean;
  /** Undefined for code that the compiler wrote. */
  rangeOf(node: AnyNode): Pick<Warning, 'at' | 'length'> | undefined;
}

/** All the JavaScript of a view or a module. The template comes first. */
export function programsOf(template: Template, fences: readonly ScriptFence[] = []): UserProgram[] {
  // esbuild may take syntax in a plain fence that our parser does not know.
  return [
    templateProgram(template),
    ...fences.flatMap((fence) => ifSound(() => fenceProgram(parseScript(fence))) ?? []),
  ];
}

/** The uses of a name that the program does not declare. */
export function freeUses({ references, declared }: UserProgram, name: string): Reference[] {
  return declared.has(name) ? [] : references.filter(({ node, scope }) => node.name === name && !scope);
}

/** The range of a key without its quotes, as of `name` in `$['name']`. */
export function keyRange(program: UserProgram, key: AnyNode): ReturnType<UserProgram['rangeOf']> {
  return program.rangeOf(key.type === 'Identifier' ? key : { ...key, start: key.start + 1, end: key.end - 1 });
}

export function templateProgram({ body, analysis, kind }: Template): UserProgram {
  const { program, script } = parseVirtualScript(body, analysis.unusedMixins);
  const directives = allNodes(body).flatMap((node) => ('directives' in node ? node.directives : []));
  const byValue = new Map(directives.map((directive) => [directive.value, directive]));
  const segmentAt = ({ start }: AnyNode): { offset: number; source: Code } | undefined => {
    const segment = script.segments.findLast(({ offset }) => offset <= start);
    return segment && start < segment.offset + segment.source.code.length ? segment : undefined;
  };
  return {
    role: 'template',
    root: program,
    references: resolveScopes(program, kind === 'view').references,
    declared: new Set(),
    directiveAt: (node) => byValue.get(segmentAt(node)?.source as Code),
    isWhole: (node) => segmentAt(node)?.source.code.trim() === script.text.slice(node.start, node.end),
    rangeOf(node) {
      const segment = segmentAt(node);
      return (
        segment && { at: positionWithin(segment.source, node.start - segment.offset), length: node.end - node.start }
      );
    },
  };
}

export function fenceProgram({ fence, root, declared }: Script): UserProgram {
  return {
    role: fence.role,
    root,
    references: resolveScopes(root, false).references,
    declared,
    directiveAt: () => undefined,
    isWhole: () => false,
    rangeOf: ({ start, end }) => ({ at: positionAt(fence, start), length: end - start }),
  };
}

/** The further lines of an attribute's value keep their indentation, and those of a `-` block lose it. */
export function positionWithin({ code, at: start }: Code, offset: number): Position {
  const at = positionAt({ text: code, start }, offset);
  if (at.line === start.line) return at;
  const written = code.split('\n')[at.line - start.line] ?? '';
  const indent = at.file.text.split('\n')[at.line - 1]?.indexOf(written) ?? -1;
  return indent < 0 ? at : { ...at, column: at.column - start.column + indent + 1 };
}
