import type { AnyNode, CallExpression, MemberExpression } from 'acorn';
import { tryExpression, tryProgram } from '../javascript.ts';
import { childrenOf, keyOf, rootOf } from '../live/code.ts';
import { COMMON_GLOBALS, isBuiltInMethod, MUTATORS } from '../live/names.ts';
import { OWN_PREFIX } from '../tree.ts';
import type { Emitter } from './emitter.ts';

// Near binding, two kinds of call in a template's code are rewritten. A call of a server function goes by way of the
// branch's playback, so that it runs once however often the branch is rendered (render/live/tape.ts). A method of an
// object that has live fields is watched for what it reads (render/live/constant-method.ts).

const PLAYBACK = 'v$state.fragment.playback';
/** What may complete a `-` line whose block follows, as `if (a)` or `list.forEach((item) => {`. */
const ENDINGS = ['', '{}', '\n}', '\n})'];

export function withCallsRewritten(code: string, e: Emitter): string {
  const { calls } = e.mode;
  if (!calls || !code.includes('(')) return code;
  let root: AnyNode | undefined = tryExpression(code);
  for (const ending of ENDINGS) root ??= tryProgram(code + ending);
  if (!root) return code;

  const statementStarts = new Set<number>();
  const text = (node: AnyNode): string => code.slice(node.start, node.end);
  const within = (node: AnyNode, start: number): string => {
    let [result, at] = ['', start];
    for (const child of childrenOf(node).sort((a, b) => a.start - b.start)) {
      if (child.start < at) continue;
      result += code.slice(at, child.start) + rewritten(child, node);
      at = child.end;
    }
    return result + code.slice(at, node.end);
  };
  const rewritten = (node: AnyNode, parent?: AnyNode): string => {
    if (node.type === 'ExpressionStatement') statementStarts.add(node.start);
    if (node.type !== 'CallExpression' || node.end > code.length) return within(node, node.start);
    const { callee } = node;
    const liveNames = calls.constantMethods.get(text(callee));
    if (liveNames && callee.type === 'MemberExpression')
      return code.slice(node.start, callee.start) + watched(callee, liveNames, text, e) + within(node, callee.end);

    const owner = calls.playsBack && !e.inRow ? ownerOf(node, parent, e) : undefined;
    if (!owner) return within(node, node.start);
    const args = node.arguments.map((it) => (it.type === 'SpreadElement' ? rewritten(it) : `(${rewritten(it)})`));
    const run = `(v$args) => ${text(callee)}${node.optional ? '?.' : ''}(...v$args)`;
    const key = JSON.stringify(e.freshName(text(callee)));
    // A line without a semicolon would take a bracket that starts the next for a call.
    const lead = statementStarts.has(node.start) ? 'void 0, ' : '';
    const direct = calls.constantMethods.size > 0 ? within(node, node.start) : text(node);
    return `${lead}(${PLAYBACK} ? ${PLAYBACK}.call(${key}, ${text(owner)}, [${args}], ${run}) : ${direct})`;
  };
  return code.slice(0, root.start) + rewritten(root) + code.slice(root.end);
}

function watched(
  callee: MemberExpression,
  liveNames: readonly string[],
  text: (node: AnyNode) => string,
  e: Emitter,
): string {
  const method = JSON.stringify(keyOf(callee));
  const args = [text(callee.object), method, JSON.stringify(liveNames), JSON.stringify(text(callee))];
  return `${e.helper('constantMethod')}(${args})${isOptional(callee) ? '?.' : ''}[${method}]`;
}

/** For a call of a function that the app supplies: the local or the argument that the path to it starts from. */
function ownerOf(call: CallExpression, parent: AnyNode | undefined, e: Emitter): AnyNode | undefined {
  const path: AnyNode[] = [call.callee];
  for (const step of path) {
    if (step.type === 'MemberExpression' && step.computed) return undefined;
    if (step.type === 'MemberExpression') path.push(step.object);
  }
  const root = rootOf(call.callee);
  if (root.type !== 'Identifier') return undefined;
  const { name } = root;
  const isOurs = name.startsWith(OWN_PREFIX) || name.startsWith('pug_') || ['block', 'eval', '$id'].includes(name);
  if (isOurs || COMMON_GLOBALS.has(name) || !(name === '$' || e.template.analysis.freeNames.has(name)))
    return undefined;

  const method = call.callee.type === 'MemberExpression' ? keyOf(call.callee) : '';
  if (isBuiltInMethod(method) && !MUTATORS.has(method)) return undefined;
  // A chain that is cut short skips the arguments and all that follows, which the rewritten call would not.
  const mayBeSkipped = parent?.type !== 'ChainExpression' || call.arguments.some(({ type }) => type !== 'Literal');
  if (isOptional(call) && mayBeSkipped) return undefined;
  // Each instance has a `$` of its own.
  return path.at(name === '$' ? -2 : -1);
}

function isOptional(node: AnyNode): boolean {
  if (node.type === 'CallExpression') return node.optional || isOptional(node.callee);
  return node.type === 'MemberExpression' && (node.optional || isOptional(node.object));
}
