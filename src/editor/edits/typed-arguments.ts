import type { AnyNode, Identifier } from 'acorn';
import type { ScriptFence } from '../../modules/module-file.ts';
import { everyNode, parseScriptText } from '../../modules/script-syntax.ts';

/** The `rows` of each `typeof $.rows` in a fence's types, which the compiler's tree has lost. */
export function argumentsInTypes({ text, language }: ScriptFence): Identifier[] {
  const { program } = language === 'ts' && text.includes('typeof') ? parseScriptText(text, language) : {};
  return (program ? everyNode(program) : []).flatMap((node: AnyNode) => {
    const { type, left, right } = Object(node);
    return type === 'TSQualifiedName' && left.name === '$' ? [right] : [];
  });
}
