import { positionAt } from '../../diagnostics/position.ts';
import { tryProgram } from '../javascript.ts';
import type { Body, Code, Node } from '../tree.ts';
import type { PugCode } from './pug-tree.ts';
import type { Sources } from './sources.ts';

/** `= value`, `- statement`, or a block of statements under a bare `-`. */
export function lowerCode(node: PugCode, body: Body | undefined, sources: Sources): Node | Body {
  const inline = node.isInline;
  if (node.buffer) {
    return { kind: 'print', value: sources.code(node.val.trim(), node, 1), escaped: node.mustEscape !== false, inline };
  }

  const { code, at } = locate(node, sources);
  const program = body ? undefined : tryProgram(code);
  if (!program?.body.length || !code.includes('\n')) {
    return { kind: 'statement', code, at, body, complete: program !== undefined, inline };
  }
  // One node for each statement, so that an error in a long block has its own line.
  return program.body.map(({ start, end }) => ({
    kind: 'statement',
    code: code.slice(start, end),
    at: positionAt({ text: code, start: at }, start),
    complete: true,
    inline,
  }));
}

function locate(node: PugCode, sources: Sources): Code {
  const dash = sources.position(node);
  if (
    sources
      .line(dash.file, dash.line)
      .slice(dash.column - 1)
      .trim() !== '-'
  )
    return sources.code(node.val, node, 1);

  // A block starts on the next line that isn't blank, and has lost its indentation.
  const [firstLine = ''] = node.val.split('\n', 1);
  let line = dash.line + 1;
  while (firstLine !== '' && line < dash.line + 100 && sources.line(dash.file, line).trim() === '') line++;
  const column = sources.line(dash.file, line).length - firstLine.length + 1;
  return { code: node.val, at: { file: dash.file, line, column: Math.max(1, column) } };
}
