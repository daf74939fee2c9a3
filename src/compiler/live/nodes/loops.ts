import { ANY, FlowNode, Need } from '../../../flow/graph.ts';
import { tryProgram } from '../../javascript.ts';
import type { Body, Code, Each, EachOf } from '../../tree.ts';
import { bodiesOf, isControl } from '../../walk.ts';
import { outerNames, parsedExpression } from '../code.ts';
import type { PlanContext } from '../context.ts';
import { invalidBinding, quoted } from '../errors.ts';
import { checkLiteralHtml } from '../literal-html.ts';
import { isConstant, isLive, memberOf } from '../liveness.ts';
import type { Planner } from '../planner.ts';
import { SERVER } from '../scope.ts';
import { declaredBy } from '../scripts.ts';
import { mayHoldBareRows } from '../table-bodies.ts';
import { mayHaveItems } from '../truthiness.ts';
import { regionOf } from './branches.ts';
import { declareLive, namesIn } from './variables.ts';

export function each(node: Each | EachOf, context: PlanContext, planner: Planner): void {
  const classifier = planner.classify(node.list, context);
  const items = memberOf(classifier.liveness(), ANY);
  const index = node.kind === 'each' && node.key?.code !== node.item.code ? node.key : undefined;
  const otherwise = node.kind === 'each' ? node.otherwise : undefined;
  const names = namesIn(node.item);
  const scope = context.scope.inner();

  // A list that keeps its items is the server's to loop over, even where something within an item is live.
  const isWholeItem = names[0] === node.item.code.trim();
  if (!isLive(items) && (isWholeItem || isConstant(items))) {
    const shape = isWholeItem ? classifier.shape()?.member(ANY) : undefined;
    for (const name of names) scope.declare(name, { side: 'server', liveness: items, shape, region: context.region });
    if (index) scope.declare(index.code, { ...SERVER, region: context.region });
    planner.body(node.body, { ...context, scope, isGuarded: true });
    planner.body(otherwise, { ...context, isGuarded: true });
    return;
  }

  const builder = planner.builder(context);
  const list = builder.expression(node.list, context.scope);
  const flowNode = list.flows.copy(list.flows.member(list.value, ANY), new FlowNode());
  const item = declareLive(node.item, [flowNode], builder, scope);
  const [indexName] = index ? declareLive(index, [], builder, scope).variables.values() : [];

  const keyCode = keyIn(node.body);
  if (keyCode) refuseRowVariables(keyCode, node.body);
  const rowGuard = builder.addGuard(builder.guard, mayHaveItems(list.alternatives()));
  const key = keyCode && builder.used(keyCode, scope, Need.surface, rowGuard);
  const work = {
    list,
    item,
    index: indexName,
    key,
    branchGuards: [rowGuard],
    mayBeInTable: mayHoldBareRows(node, context),
  };
  planner.add(node, { kind: 'list', ...work }, builder, node.list.at);
  for (const body of bodiesOf(node)) checkLiteralHtml(body, context.ancestors, node.list.at);
  planner.body(node.body, { ...regionOf(context), scope, isRepeated: true, inList: true });
  planner.body(otherwise, regionOf(context));
}

/** The `key` of the row's first tag or `slot` that has one. */
function keyIn(body: Body): Code | undefined {
  for (const node of body) {
    const written = node.kind === 'slot' ? node.attributes : 'directives' in node ? node.directives : [];
    const own = written.find(({ name }) => name === 'key')?.value;
    const isLoop = node.kind === 'each' || node.kind === 'eachOf';
    const key = own ?? (isControl(node) && !isLoop ? keyIn(bodiesOf(node).flat()) : undefined);
    if (key) return key;
  }
  return undefined;
}

function refuseRowVariables(key: Code, body: Body): void {
  const declared = body.flatMap((node) =>
    node.kind === 'statement' ? (tryProgram(node.code)?.body.flatMap(declaredBy) ?? []) : [],
  );
  const parsed = parsedExpression(key);
  const found = outerNames(parsed, parsed.root).find(({ name }) => declared.includes(name));
  if (!found) return;
  const message = `A key is needed before its row exists, so it cannot use ${quoted(found.name)}.`;
  throw invalidBinding(message, "Write it from the loop's own variables, as in `key=item.id`.", key.at);
}
