// What binding may not do with a module's server fences. They run once, while the server renders, so nothing that
// happens in the browser can call them, or make them run again.

import type { AnyNode } from 'acorn';
import { full } from 'acorn-walk';
import { VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { ANY } from '../../flow/graph.ts';
import { type Call, isAwait } from '../tree.ts';
import type { Classifier } from './classify.ts';
import { keyOf, positionOf, rootOf, textOf, unchained } from './code.ts';
import { liveMarkup, quoted } from './errors.ts';
import { isBuiltInMethod } from './names.ts';
import type { Planner } from './planner.ts';
import { type ResolvedModule, reachedFrom } from './resolved-module.ts';

/** A call with constant arguments could run at render time, which is never what a handler that saves or deletes means. */
export function refuseFenceFunctions(handler: Classifier): void {
  const { code } = handler;
  const declarationOf = (node: AnyNode) => handler.variable(rootOf(node))?.declaration;
  const refuse = (node: AnyNode): never => {
    throw new VengeanceError('SERVER_FUNCTION', {
      message: `${quoted(textOf(code, node))} belongs to a server fence, so a handler cannot call it.`,
      fix:
        'To run server code when the visitor acts, give it a route, and put a form or a link to that in an `m.frame`. ' +
        'For a value that is known at render time, keep the result in a `const` of the fence, and read that.',
      at: positionOf(code, node),
    });
  };
  full(code.root, (node) => {
    if (node.type === 'Identifier' && declarationOf(node)?.kind === 'function') refuse(node);
    const isCall = node.type === 'CallExpression' || node.type === 'NewExpression';
    const written = isCall ? node.callee : node.type === 'TaggedTemplateExpression' ? node.tag : undefined;
    const callee = written && unchained(written);
    const kind = callee && declarationOf(callee)?.kind;
    if (!callee || !kind) return;
    // `orders.find(…)` works on data that was sent, whereas an imported `db.find(…)` is the server's.
    const isOnData = kind === 'value' && callee.type === 'MemberExpression' && isBuiltInMethod(keyOf(callee));
    if (!isOnData) refuse(callee);
  });
}

/** Throws if a tag that stands in a live region is an `m.await`, or leads to one or to a module with a server fence. */
export function refuseLoadingInRegion(call: Call, callees: readonly ResolvedModule[]): void {
  const { at } = call;
  const reached = [...reachedFrom(callees)];
  const awaiting = reached.find(({ facts }) => facts.template.analysis.awaits.length > 0);
  if (isAwait(call) || awaiting) {
    throw liveMarkup(
      `${awaiting ? `The \`m.await\` in \`m.${awaiting.facts.name}\`` : '`m.await`'} cannot stand under a live \`if\` or \`each\`.`,
      'The browser makes those parts, and has nothing to wait for. Put the `m.await` around the live part.',
      at,
    );
  }
  const loading = reached.find(({ facts }) => facts.server);
  if (!loading) return;
  const through = callees.includes(loading) ? '' : ', which this tag leads to,';
  throw liveMarkup(
    `\`m.${loading.facts.name}\`${through} has a server fence, so it cannot stand under a live \`if\` or \`each\`.`,
    'The browser makes those parts, and cannot load their data. Move the tag out and toggle `hidden` around it, ' +
      'load the data in a server fence above the live part, or fetch the module with an `m.frame`.',
    at,
  );
}

/** The browser takes a live argument from the caller, and so would undo what a fence made of it, such as a mask. */
export function checkLiveArguments({ module, linked, warnings }: Planner): void {
  const { server, name: moduleName } = module.facts;
  if (!server) return;
  for (const name of linked.filter((one) => module.facts.routeOf(one) === 'taken')) {
    const at: Position | undefined = server.assigned.get(name) ?? server.assigned.get(ANY);
    if (at) {
      throw new VengeanceError('NOT_LIVE', {
        message: `The server fence may set \`$.${name}\`, but the browser takes that from the caller, where it is live.`,
        fix: 'Give the result another name, or change the data in a server fence of the caller.',
        at,
      });
    }
    if (!server.arguments.names.has(name)) continue;
    warnings.push({
      message: `\`m.${moduleName}\` is called with a live \`${name}\`, but its server fence sees only the first value.`,
      fix: 'To load again when the value changes, put the module in an `m.frame`, with a form or a link that sends it.',
      at: server.scripts[0]?.fence.start,
    });
  }
}
