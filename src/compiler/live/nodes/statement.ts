import { type AnyNode, Parser, type Program, tokTypes, type VariableDeclaration, type VariableDeclarator } from 'acorn';
import { ANY } from '../../../flow/graph.ts';
import { tryProgram } from '../../javascript.ts';
import { isBlock } from '../../parse/statements.ts';
import { type Code, SLOT_PARAMETERS, type Statement } from '../../tree.ts';
import { Classifier } from '../classify.ts';
import { keyOf, outerNames, type Parsed, parsedProgram, positionOf, rootOf, textOf } from '../code.ts';
import type { PlanContext } from '../context.ts';
import { liveMarkup, notLive, quoted } from '../errors.ts';
import { isConstant, isLive, memberOf } from '../liveness.ts';
import { mutationsIn } from '../mutations.ts';
import { browserOnly } from '../partitioner.ts';
import type { Planner } from '../planner.ts';
import { SERVER } from '../scope.ts';
import { declaredBy } from '../scripts.ts';
import type { DeclarationStep } from '../site.ts';
import { declareLive, hasLivePart, namesIn } from './variables.ts';

// Plans a `-` line. Only `const` may depend on a live value, and then becomes a derived value, as `- const total =
// $.price * $.count` does. Any other statement runs on the server alone, so it is refused if it reads what is live, or
// if it has an effect under a live `if` or `each`.

const FIX =
  'Derive a value with `- const name = …`, and choose and repeat with `if`, `case` and `each`. To change data, use a handler or a setup fence.';

export function statement(node: Statement, context: PlanContext, planner: Planner): void {
  const program = isBlock(node) ? undefined : tryProgram(node.code);
  if (program && !node.body) wholeStatement(node, parsedProgram(node, program), context, planner);
  else partOfStatement(node, context, planner);
  if (node.body) planner.body(node.body, { ...context, isGuarded: context.isGuarded || !isBlock(node) });
}

function wholeStatement(node: Statement, parsed: Parsed<Program>, context: PlanContext, planner: Planner): void {
  const { scope, region } = context;
  const steps: DeclarationStep[] = [];
  for (const part of parsed.root.body) {
    // `let:` declares with `let`, so that a view may assign to a parameter.
    if (part.type === 'VariableDeclaration' && (part.kind === 'const' || node.code.includes(SLOT_PARAMETERS))) {
      const declarators = part.declarations.flatMap((declarator) => separated(declarator, parsed, context));
      steps.push(...declarators.map(([pattern, value]) => declare(part.kind, pattern, value, context, planner)));
      continue;
    }
    const classifier = new Classifier(parsed, scope);
    for (const name of declaredBy(part)) scope.declare(name, { ...SERVER, region });
    const unseen = outerNames(parsed, part).find((name) => classifier.variable(name)?.side === 'browser');
    if (unseen) throw browserOnly(unseen.name, positionOf(parsed, unseen));
    if (classifier.changes(part)) throw notLive('This statement', FIX, positionOf(parsed, part));
    if (region) refuseEffects(part, classifier, context);
    for (const name of declaredBy(part)) planner.serverNames.add(name);
    for (const { target } of mutationsIn(parsed))
      if (target.type === 'Identifier') planner.serverNames.add(target.name);
    steps.push({ code: { code: textOf(parsed, part), at: positionOf(parsed, part) } });
  }
  if (steps.some((step) => 'site' in step)) planner.declarations.set(node, steps);
}

/** `const { title, count } = $` is taken apart where only some of its members are live. */
function separated(
  { id, init }: VariableDeclarator,
  parsed: Parsed,
  { scope }: PlanContext,
): [pattern: Code, value: Code][] {
  const codeOf = (node: AnyNode, code = textOf(parsed, node)): Code => ({ code, at: positionOf(parsed, node) });
  const whole: [Code, Code][] = init ? [[codeOf(id), codeOf(init, `(${textOf(parsed, init)})`)]] : [];
  const liveness = init ? new Classifier(parsed, scope).liveness(init) : [];
  if (!init || id.type !== 'ObjectPattern' || isLive(liveness) || isConstant(liveness)) return whole;

  const parts: [Code, Code][] = [];
  for (const part of id.properties) {
    if (part.type !== 'Property' || keyOf(part) === ANY) return whole;
    const member = `${textOf(parsed, init)}[${JSON.stringify(keyOf(part))}]`;
    const { value } = part;
    if (value.type !== 'AssignmentPattern') parts.push([codeOf(value), codeOf(init, member)]);
    else
      parts.push([
        codeOf(value.left),
        codeOf(init, `${member} === undefined ? (${textOf(parsed, value.right)}) : ${member}`),
      ]);
  }
  return parts;
}

function declare(
  kind: VariableDeclaration['kind'],
  pattern: Code,
  value: Code,
  context: PlanContext,
  planner: Planner,
): DeclarationStep {
  const classifier = planner.classify(value, context);
  const liveness = classifier.liveness();
  const names = namesIn(pattern);
  const isName = names[0] === pattern.code;
  const { scope, region } = context;
  const isServers = isName
    ? isConstant(liveness) || (!isLive(liveness) && !classifier.variable(classifier.code.root)?.member)
    : isConstant(liveness) && !hasLivePart(pattern, scope);
  if (isServers) {
    const shape = isName ? classifier.shape() : undefined;
    for (const name of names) scope.declare(name, { side: 'server', liveness, shape, region });
    return { code: { code: `${kind} ${pattern.code} = ${value.code}`, at: value.at } };
  }

  const builder = planner.builder(context);
  const partitioned = builder.expression(value, scope);
  const branchGuards = builder.truthinessOf(partitioned);
  const truthiness = `v$truthiness${planner.sites.length}`;
  const declared = declareLive(pattern, partitioned.value, builder, scope, truthiness);
  const work = { kind: 'derived', declared, value: partitioned, truthiness, branchGuards } as const;
  return { site: planner.add(undefined, work, builder, value.at) };
}

/** The server runs a region's code for its prototype too, and the browser never does. */
function refuseEffects(part: AnyNode, classifier: Classifier, { region }: PlanContext): void {
  const { code } = classifier;
  const isOuter = (target: AnyNode): boolean => {
    const variable = classifier.variable(rootOf(target));
    return variable !== undefined && variable.region !== region;
  };
  const outer = mutationsIn({ ...code, root: part }).find(({ target }) => isOuter(target));
  const what = outer
    ? `A change to ${quoted(textOf(code, outer.target))}`
    : part.type === 'ReturnStatement' && 'A `return`';
  if (what)
    throw liveMarkup(
      `${what} cannot stand under a live \`if\` or \`each\`.`,
      FIX,
      positionOf(code, outer?.target ?? part),
    );
}

/** Part of a statement, such as `for (const row of $.rows) {`, cannot be parsed alone, and is judged by its tokens. */
function partOfStatement(node: Statement, { scope, region }: PlanContext, planner: Planner): void {
  const tokens = [...Parser.tokenizer(node.code, { ecmaVersion: 'latest' })];
  const textAt = (index: number): string => node.code.slice(tokens[index]?.start ?? 0, tokens[index]?.end ?? 0);
  const isDot = (index: number): boolean => ['.', '?.'].includes(textAt(index));
  if (region && ['break', 'continue'].includes(textAt(0))) {
    throw liveMarkup(
      `\`${textAt(0)}\` cannot stand under a live \`if\` or \`each\`.`,
      'Filter the list, or put the rest under an `if`.',
      node.at,
    );
  }

  for (const [index, { type }] of tokens.entries()) {
    if (type !== tokTypes.name || isDot(index - 1)) continue;
    const name = textAt(index);
    const variable = scope.get(name);
    let { liveness } = variable;
    // A name that is called is a method, which uses all of its owner.
    for (let next = index + 1; isDot(next) && textAt(next + 2) !== '('; next += 2)
      liveness = memberOf(liveness, textAt(next + 1));
    if (!isConstant(liveness)) throw notLive('This statement', FIX, node.at);
    if (variable.side === 'unknown') planner.serverNames.add(name);
  }
}
