import type { ArrowFunctionExpression, Pattern } from 'acorn';
import { FlowNode } from '../../../flow/graph.ts';
import { boundNames } from '../../analyze/scopes.ts';
import type { Code } from '../../tree.ts';
import { Classifier } from '../classify.ts';
import { type Parsed, parsedExpression } from '../code.ts';
import type { FlowValue } from '../flows/builder.ts';
import { LIVE } from '../liveness.ts';
import type { Scope } from '../scope.ts';
import type { Declared } from '../site.ts';
import type { SiteBuilder } from '../site-builder.ts';

/**
 * Wraps a name or a pattern in a function that gives the list of its variables: `{ id, text }` becomes `({ id, text })
 * => [id, text]`.
 */
function asFunction({ code, at }: Code): Parsed {
  const names = boundNames(firstParameter(parsedExpression({ code: `(${code}) => 0`, at })));
  return parsedExpression({ code: `(${code}) => [${names.map(({ name }) => name)}]`, at });
}

function firstParameter({ root }: Parsed): Pattern {
  return (root as ArrowFunctionExpression).params[0] as Pattern;
}

export function namesIn(pattern: Code): string[] {
  return boundNames(firstParameter(asFunction(pattern))).map(({ name }) => name);
}

/** Whether a default or a computed key within a pattern, or a list of parameters, is live. */
export function hasLivePart({ code, at }: Code, scope: Scope): boolean {
  return new Classifier(parsedExpression({ code: `(${code}) => 0`, at }), scope).changes();
}

/** Declares the variables of a pattern as live, with this value. */
export function declareLive(
  pattern: Code,
  value: FlowValue,
  builder: SiteBuilder,
  scope: Scope,
  truthiness?: string,
): Declared {
  const parsed = asFunction(pattern);
  const parameter = firstParameter(parsed);
  const runs = parameter.type !== 'Identifier';
  const partitioned = builder.partition(parsed, scope, { guard: builder.guard, isAction: false, runs });
  const signature = { args: new FlowNode(), result: new FlowNode() };
  partitioned.flows.copy(value, signature.args.child('0'));
  partitioned.flows.enter(parsed.root as ArrowFunctionExpression, signature);

  const variables = new Map<string, string>();
  for (const node of boundNames(parameter)) {
    // The browser's scopes are flat, so the position keeps two variables of one name apart.
    const variable = `${node.name}_${pattern.at.line}_${pattern.at.column}`;
    variables.set(node.name, variable);
    scope.declare(node.name, {
      side: 'live',
      liveness: LIVE,
      flowNode: partitioned.flows.variable(node) as FlowNode,
      substitute: { variable },
      ...(truthiness && parameter === node && { truthiness }),
    });
  }
  return { pattern: partitioned, variables };
}
