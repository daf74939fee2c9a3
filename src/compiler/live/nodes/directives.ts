import type { AnyNode } from 'acorn';
import { VengeanceError } from '../../../diagnostics/error.ts';
import { FlowNode, type Need } from '../../../flow/graph.ts';
import { ON, PROP } from '../../../html/names.ts';
import { constantString } from '../../constant.ts';
import type { Attribute, Directed } from '../../tree.ts';
import { Classifier } from '../classify.ts';
import { childrenOf, outerNames, type Parsed, parsedExpression, positionOf, textOf } from '../code.ts';
import type { PlanContext } from '../context.ts';
import { invalidBinding, quoted } from '../errors.ts';
import { namesThatMayLack } from '../globals.ts';
import { actionOf, isAssignable, listeningOf, runBinding, runHandler } from '../handlers.ts';
import { CONSTANT } from '../liveness.ts';
import { checkWrite, mutationsIn } from '../mutations.ts';
import { BROWSER_GLOBALS } from '../names.ts';
import type { Planner } from '../planner.ts';
import { Scope, type Variable } from '../scope.ts';
import { refuseFenceFunctions } from '../server-fences.ts';
import type { BrowserCode, Named, PlannedHandler } from '../site.ts';
import type { SiteBuilder } from '../site-builder.ts';

export function handlersOf({ directives }: Directed, builder: SiteBuilder): PlannedHandler[] {
  const { context, planner } = builder;
  return directives
    .filter(({ name }) => name.startsWith(ON))
    .map((directive) => {
      const listening = listeningOf(directive);
      if (directive.value.code === 'true') return { ...listening, action: undefined };
      const event = new FlowNode();
      const scope = handlerScope(context.scope, planner).declare('event', {
        side: 'browser',
        liveness: CONSTANT,
        flowNode: event,
      });
      const parsed = actionOf(directive);
      refuseHiddenEvent(directive, context);
      refuseOtherHabits(parsed, scope);
      const classifier = new Classifier(parsed, scope);
      refuseFenceFunctions(classifier);
      for (const mutation of mutationsIn(parsed)) checkWrite(mutation, classifier);
      const action = builder.partition(parsed, scope, { guard: builder.guard, isAction: true });
      runHandler(action.flows, event);
      return { ...listening, action: { ...action, mayLack: namesThatMayLack(classifier) } };
    });
}

/** Under `each event in …`, nobody can tell which of the two a handler means. */
function refuseHiddenEvent({ value }: Attribute, { scope }: PlanContext): void {
  const written = parsedExpression(value);
  const use = outerNames(written, written.root).find(({ name }) => name === 'event');
  if (!use || scope.get('event').side === 'unknown') return;
  throw new VengeanceError('HANDLER_SYNTAX', {
    message: "In a handler `event` is the browser's event, and hides this template's variable of that name.",
    fix: 'Rename the variable.',
    at: positionOf(written, use),
  });
}

/** Vue's `$event`, and the `this` of an `onclick`, would fail only when the event comes. */
function refuseOtherHabits(action: Parsed, scope: Scope): void {
  const refuse = (node: AnyNode, meant: string): never => {
    const message = `A handler has no ${quoted(textOf(action, node))}.`;
    throw new VengeanceError('HANDLER_SYNTAX', { message, fix: `Write \`${meant}\`.`, at: positionOf(action, node) });
  };
  const visit = (node: AnyNode): void => {
    if (node.type === 'ThisExpression') refuse(node, 'event.currentTarget');
    const hasOwnThis = ['FunctionExpression', 'FunctionDeclaration', 'ClassBody'].includes(node.type);
    if (!hasOwnThis || node === action.root) childrenOf(node).forEach(visit);
  };
  visit(action.root);
  const event = outerNames(action, action.root).find(({ name }) => name === '$event');
  if (event && scope.get(event.name).side === 'unknown') refuse(event, 'event');
}

/** A handler also sees what the plain fences declare, and the browser's globals. */
function handlerScope(template: Scope, planner: Planner): Scope {
  return new Scope((name): Variable => {
    const variable = template.get(name);
    if (name === '$el') return { ...variable, substitute: { rootElement: true } };
    const flowNode = planner.scriptFlowNode(name);
    // Where both sides declare a name, as when they import the same helper, a handler gets the browser's.
    const isHidden = variable.declaration && flowNode;
    const isSetups = planner.module.facts.scripts.some(
      ({ fence, declared }) => fence.role === 'setup' && declared.has(name),
    );
    if (isHidden && isSetups) return { side: 'browser', liveness: CONSTANT, flowNode };
    if (!isHidden && variable.side !== 'unknown' && (variable.side !== 'common' || variable.flowNode)) return variable;
    if (!flowNode) return BROWSER_GLOBALS.has(name) ? { side: 'browser', liveness: CONSTANT } : variable;
    return { side: 'browser', liveness: CONSTANT, flowNode, substitute: { scriptVariable: name } };
  }, template.constantMethods);
}

/** What a `bind:` reads and assigns to. */
export function bindingTarget({ name, value }: Attribute, need: Need, builder: SiteBuilder): BrowserCode {
  const { context, planner } = builder;
  const classifier = planner.classify(value, context);
  const { root } = classifier.code;
  if (root.type === 'Identifier' && classifier.changes()) checkWrite({ target: root }, classifier);
  if (!isAssignable(root) || !classifier.changes()) {
    const message = `\`${name}\` must be able to assign to ${quoted(value.code)}.`;
    throw invalidBinding(message, `Give it a member of \`$\` or \`$store\`, as in \`${name}=$.name\`.`, value.at);
  }
  const target = builder.partition(parsedExpression(value), context.scope, { guard: builder.guard, isAction: false });
  runBinding(target.flows, need);
  planner.liveCode.add(value);
  return target;
}

/** The `prop:`s of an element. The server prints none of them, and sends the constant ones as it does any value. */
export function propertiesOf({ directives }: Directed, builder: SiteBuilder): Named[] {
  const { context, planner } = builder;
  return directives
    .filter(({ name }) => name.startsWith(PROP))
    .map(({ name, value, at }) => {
      if (name === PROP)
        throw invalidBinding('`prop:` names no property.', 'Write its name after it, as in `prop:volume`.', at);
      planner.classify(value, context);
      return { name: name.slice(PROP.length), values: [builder.used(value, context.scope)] };
    });
}

export function refOf({ directives }: Directed): string | undefined {
  const ref = directives.find(({ name }) => name === 'ref');
  if (!ref) return undefined;
  const name = constantString(ref.value);
  if (name === undefined)
    throw invalidBinding('`ref` must be a string, written out.', 'Write `ref="name"`, and use `$refs.name`.', ref.at);
  return name;
}
