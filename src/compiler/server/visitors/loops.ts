import { bareList } from '../../javascript.ts';
import type { Body, Code, Each, EachOf, While } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import type { TextChoice } from '../stretch.ts';

/**
 * Pug writes a function with two copies of the body, one for lists and one for objects. One loop does both here, and
 * it is a plain block unless the body needs a function, as it does to `return` or to declare a `var`.
 */
export function each(node: Each, e: Emitter): void {
  const isFunction = e.template.analysis.functionLoops.has(node);
  const item = node.item.code;
  const key = node.key?.code === item ? undefined : node.key?.code;
  const variables = `${isFunction ? 'var' : 'let'} ${key ? `${item}, ${key}` : item};`;
  const list = e.freshName('list');
  const [keys, length, index] = [`${list}keys`, `${list}length`, `${list}index`];
  // A function may `return` in the middle of an iteration.
  const joinsIterations = e.mayDefer && !isFunction;
  const ahead = joinsIterations && !node.otherwise ? e.out.takeText() : '';

  // In Pug the loop's variables hide others of their name from the list's own expression too.
  if (e.isModule) e.out.code(`{ const ${list} = ${e.helper('loopable')}(${e.expression(firstOf(node.list))});`);
  e.out.code(`${isFunction ? ';(() => {' : '{'} ${variables}`);
  if (!e.isModule) e.out.code(`const ${list} = ${e.expression(firstOf(node.list))};`);
  e.out.code(`const ${keys} = typeof ${list}.length === "number" ? null : ${e.helper('keysOf')}(${list});`);
  e.out.code(`const ${length} = (${keys} ?? ${list}).length;`);

  // In Pug a list's index variable is the counter itself, so a template can skip ahead by changing it.
  const step = key ? `${index} = ${keys} === null ? ++${key} : ${index} + 1` : `${index}++`;
  const current = `${keys} === null ? ${index} : ${keys}[${index}]`;
  const header = `for (let ${index} = 0; ${index} < ${length}; ${step}) {
if (${keys} !== null && !(${keys}[${index}] in ${list})) continue;
${item} = ${list}[${key ? `${key} = ` : ''}${current}];`;
  const owed = forListsAndObjects(`${keys} === null`, e, () => {
    const owes = joinsIterations
      ? joinedIterations(header, ahead, node.body, e)
      : plainIterations(header, node.body, e);
    if (node.otherwise) {
      e.out.code(`if (!${length}) {`);
      e.body(node.otherwise);
      e.out.code('}');
    }
    return owes;
  });
  e.out.code(`${isFunction ? '})();' : '}'}${e.isModule ? '}' : ''}`);
  e.out.pieces(owed);
}

function plainIterations(header: string, body: Body, e: Emitter): [] {
  e.out.code(`${header} {`);
  e.body(body);
  e.out.code('} }');
  return [];
}

/**
 * To join fewer strings, the markup that ends an iteration waits for the markup that starts the next, and so does the
 * markup ahead of the loop: `</li><li>` is one text. The result is what is still to be written after the loop.
 */
function joinedIterations(header: string, ahead: string, body: Body, e: Emitter): TextChoice[] {
  const { opening, code, closing } = e.captureUnwrapped(() => e.body(body));
  const hasRun = e.freshName('hasRun');
  const owed = closing ? [{ test: hasRun, yes: closing, no: ahead, isSettled: true }] : [];
  if (closing) e.out.code(`var ${hasRun} = false;`);
  else e.out.text(ahead);
  e.out.code(`${header} {`);
  e.out.pieces([...owed, ...opening]);
  e.out.code(`${code}} ${closing && `${hasRun} = true; `}}`);
  return owed;
}

/**
 * Pug compiles a loop's body for lists, and then again for objects. A `doctype` or a `pre` in the body changes how the
 * second copy is written. Only then are two copies needed here, to match Pug's output.
 */
function forListsAndObjects(isList: string, e: Emitter, writeLoop: () => TextChoice[]): TextChoice[] {
  const style = (): string => [e.doctype, !!e.doctype && e.atStart, !!e.mode.pretty && e.keepsSpace].join();
  const before = style();
  let owed: TextChoice[] = [];
  const first = e.capture(() => {
    owed = writeLoop();
  });
  const { calls, awaits } = e.template.analysis;
  if (style() === before || e.isModule || calls.length + awaits.length > 0) {
    e.out.code(first);
    return owed;
  }
  e.out.code(`if (${isList}) { ${first}`);
  e.out.pieces(owed);
  e.out.code('} else {');
  e.out.pieces(writeLoop());
  e.out.code('}');
  return [];
}

/** Of `each x in list, i`, a common slip, Pug loops over `list`. */
function firstOf({ code, at }: Code): Code {
  const [first] = bareList(code) ?? [];
  return { code: first ? code.slice(first.start, first.end) : code, at };
}

export function eachOf({ item, list, body }: EachOf, e: Emitter): void {
  // Noted apart, since JavaScript quotes the expression when it is not iterable.
  e.out.code(`${e.reach(list.at)};`);
  e.out.code(`for (const ${item.code} of (${e.userCode(list.code)}\n)${e.isModule ? ' ?? []' : ''}) {`);
  e.body(body);
  e.out.code('}');
}

export function whileLoop({ test, body }: While, e: Emitter): void {
  e.out.code(`while ${e.expression(test)} {`);
  e.body(body);
  e.out.code('}');
}
