import type { AnyNode } from 'acorn';
import { escapeText } from '../../html/escape.ts';
import { evaluate } from '../constant.ts';
import type { Code } from '../tree.ts';
import { partOf } from './code-part.ts';
import type { Emitter } from './emitter.ts';
import type { OutputPiece } from './output.ts';

/**
 * An expression that is sure to be a string, such as `'/users/' + id`, as pieces of output. Its literal parts are
 * escaped now and join the markup around them, so a render neither builds that string nor scans it.
 */
export function stringPieces(source: Code, root: AnyNode, escaped: boolean, e: Emitter): OutputPiece[] | undefined {
  const text = (value: string): OutputPiece => ({ text: escaped ? escapeText(value) : value });
  const dynamic = (node: AnyNode, inTemplate: boolean): OutputPiece => {
    const code = e.printed(partOf(source, node));
    if (escaped) return { value: `${e.helper(inTemplate ? 'escapeSubstitution' : 'escapeTerm')}(${code})` };
    return { value: inTemplate ? `\`\${${code}}\`` : code };
  };

  const split = (node: AnyNode): OutputPiece[] | undefined => {
    if (node.type === 'TemplateLiteral') {
      return node.quasis.flatMap((quasi, index) => {
        const expression = node.expressions[index];
        return [text(quasi.value.cooked ?? ''), ...(expression ? [dynamic(expression, true)] : [])];
      });
    }
    if (node.type === 'BinaryExpression' && node.operator === '+') {
      const [left, right] = [split(node.left), split(node.right)];
      if (!left && !right) return undefined;
      return [...(left ?? [dynamic(node.left, false)]), ...(right ?? [dynamic(node.right, false)])];
    }
    const value = node.type === 'Literal' ? evaluate(node)?.value : undefined;
    return typeof value === 'string' ? [text(value)] : undefined;
  };
  return split(root);
}
