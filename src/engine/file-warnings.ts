/*
 * The likely mistakes in one view or module that need no TypeScript to find. `vengeance check`, the language server and
 * the editor all ask here. No render does, so a site pays nothing for them.
 */

import { tryExpression } from '../compiler/javascript.ts';
import { type ArgumentPaths, argumentPaths, assignedKeys } from '../compiler/lint/data-paths.ts';
import { eventsSentBy, misspeltEvents } from '../compiler/lint/events.ts';
import { misspeltLocalFields, undeclaredArguments } from '../compiler/lint/fields.ts';
import { missingRefs, misspeltFunctions, misspeltLocals } from '../compiler/lint/names.ts';
import { programsOf, type UserProgram } from '../compiler/lint/programs.ts';
import { type UndeclaredWhole, undeclaredWholes } from '../compiler/lint/whole-objects.ts';
import type { Template } from '../compiler/template.ts';
import type { Call } from '../compiler/tree.ts';
import { attempt } from '../diagnostics/outcome.ts';
import { formatPosition } from '../diagnostics/position.ts';
import type { Warning } from '../diagnostics/warning.ts';
import { reachable } from '../flow/reachable.ts';
import { allScripts } from '../modules/module-file.ts';
import type { Models } from '../schema/declaration.ts';
import { shapesOf } from '../schema/shape.ts';
import type { CompiledModule } from './compiled/module.ts';
import { idText, type ModuleId } from './compiled/module-id.ts';
import { type ModuleMarkup, markupOf } from './further-errors.ts';
import { calleesOf, type Edge, isNoModule, type ModuleNode } from './link/graph.ts';
import type { LinkedView } from './linked-view.ts';
import type { Site } from './site.ts';
import { linkLocals, type ViewLocals } from './view-locals.ts';

const DECLARE_IT =
  "In the module's Attributes, give it `properties` or a model; if its keys vary, `additionalProperties: string` declares them all.";

/** What one module's code shows by itself. Its callers ask for it too. */
interface ModuleCode {
  readonly programs: readonly UserProgram[];
  readonly paths: ArgumentPaths;
  readonly events: readonly string[];
  readonly assigned: ReadonlySet<string>;
}

/** `module` is undefined if its markup does not compile. */
interface ReadModule {
  readonly id: ModuleId;
  readonly module: ModuleMarkup | undefined;
}

const knownCode = new WeakMap<ModuleMarkup, ModuleCode>();
const knownWholes = new WeakMap<ModuleNode, UndeclaredWhole[]>();

/** In the order of their positions, which may be in a file that it includes. A view must have been linked in dev. */
export function fileWarnings(file: LinkedView | ModuleNode, site: Site): Warning[] {
  if (!('module' in file)) {
    const ofCalls = file.edges.flatMap((edge) => undeclaredObjectsPassed(edge, site));
    return inOrder([...viewWarnings(file.code.template, file.locals), ...ofCalls]);
  }
  const below = (node: ModuleNode, tag?: object): ModuleNode[] =>
    calleesOf({ edges: node.edges.filter(({ call }) => !tag || call === tag) });
  return inOrder([...moduleWarnings(file, file.module.models, below), ...undeclaredObjects(file, site)]);
}

/** The same for a view or a module that does not compile, as far as its own code shows them. */
export function warningsOfBroken(file: Template | ModuleId, site: Site): Warning[] {
  const { context, models, modules } = site;
  const find = context.memo((inputs) => {
    if ('analysis' in file) return viewWarnings(file, linkLocals(file, models, inputs));
    const known = new Map<string, ReadModule>();
    const read = (id: ModuleId): ReadModule[] => {
      if (!known.has(idText(id))) {
        const { failure } = modules.module(id);
        if (failure && isNoModule(failure)) return [];
        const module = failure ? markupOf(id, site) : modules.module(id).get();
        if (!module && failure?.code === 'MODULE_NOT_FOUND') return [];
        known.set(idText(id), { id, module });
      }
      return [known.get(idText(id)) as ReadModule];
    };
    const below = ({ id, module }: ReadModule, tag?: object): ReadModule[] =>
      (module?.code.template.analysis.calls ?? [])
        .filter((call) => !tag || call === tag)
        .flatMap(({ target }) => ('name' in target ? target.name : modules.namesIn(target.namespace, inputs)))
        .flatMap((name) => read(modules.resolve(name, id, inputs)));
    return read(file).flatMap((node) => {
      const referenced = attempt(() => models.referencedBy(node.module?.declaration, inputs));
      return moduleWarnings(node, referenced.value?.models, below);
    });
  });
  return find.failure ? [] : inOrder(find.get());
}

function inOrder(found: readonly Warning[]): Warning[] {
  // Slot content may stand in the tree more than once.
  const distinct = new Map(found.map((warning) => [formatPosition(warning.at) + warning.message, warning]));
  return [...distinct.values()].sort((a, b) => a.at.line - b.at.line || a.at.column - b.at.column);
}

/** `below` gives the modules that one calls, or that one of its tags does. `models` is undefined if one is broken. */
function moduleWarnings<Node extends Pick<ReadModule, 'module'>>(
  node: Node,
  models: Models | undefined,
  below: (caller: Node, tag?: object) => Node[],
): Warning[] {
  if (!node.module) return [];
  const { code, declaration, defaults } = node.module;
  const { template } = code;
  const { programs, paths } = codeOf(node.module);
  const codeFrom = (nodes: Node[]): (ModuleCode | undefined)[] =>
    Array.from(
      reachable(nodes, (caller) => below(caller)),
      ({ module }) => module && codeOf(module),
    );
  // A module may write to an object that it is passed, and its events bubble. One that cannot be read may do anything.
  const isWrittenBelow = (key: string): boolean => codeFrom(below(node)).some((one) => one?.assigned.has(key) ?? true);
  const eventsOf = (nodes: Node[]): string[] => codeFrom(nodes).flatMap((one) => one?.events ?? []);
  const shapes = declaration && models && shapesOf(declaration, models);
  const ofEvents = misspeltEvents(template, (tag) => ({ own: eventsOf(below(node, tag)), any: eventsOf([node]) }));
  return [
    ...(shapes ? undeclaredArguments(paths, shapes, defaults, isWrittenBelow) : []),
    ...misspeltFunctions(programs),
    ...missingRefs(programs, template),
    ...(ofEvents.length > 0 && codeFrom([node]).includes(undefined) ? [] : ofEvents),
  ];
}

function viewWarnings(template: Template, locals: ViewLocals | undefined): Warning[] {
  const { declared, problems = [] } = locals ?? {};
  if (!declared) return [...problems];
  const { declaration, models } = declared;
  return programsOf(template).flatMap((program) => [
    ...problems,
    ...misspeltLocals(program, declaration.names),
    ...misspeltLocalFields(program, shapesOf(declaration, models)),
  ]);
}

/** Another module may pass an object that it declares itself, or that only the browser ever has. Then all is well. */
function undeclaredObjects(node: ModuleNode, site: Site): Warning[] {
  const objects = wholesOf(node).filter(({ isObject }) => isObject);
  if (objects.length === 0 || isCalledByModule(node.module, site)) return [];
  return objects.map(({ text, at }) => ({
    message: `The browser needs all of \`${text}\`, but its fields are not declared, so a render that has it fails.`,
    fix: `${DECLARE_IT} Or read only the fields you need.`,
    at,
  }));
}

function isCalledByModule({ name }: CompiledModule, site: Site): boolean {
  const callsIt = ({ target }: Call): boolean =>
    'name' in target ? target.name === name : name.startsWith(`${target.namespace}.`);
  return site.namesInRoots().some((other) => {
    const caller = site.modules.module({ name: other, hiddenBy: 0 });
    return other !== name && !caller.failure && caller.get().code.template.analysis.calls.some(callsIt);
  });
}

/** What a view passes comes from the server undeclared, so its call settles what the module alone leaves open. */
function undeclaredObjectsPassed({ call, candidates }: Edge, site: Site): Warning[] {
  const [callee] = 'name' in call.target ? calleesOf({ edges: [{ call, candidates }] }) : [];
  if (!callee) return [];
  return wholesOf(callee).flatMap(({ keys: [name, ...below], text, at, isObject }) => {
    const given = call.attributes.find((attribute) => attribute.name === name);
    if (!given || (isObject && !isCalledByModule(callee.module, site))) return [];
    const written = tryExpression(given.value.code)?.type;
    if (written === 'Literal' || !(isObject || (below.length === 0 && written === 'ObjectExpression'))) return [];
    return {
      message: `\`m.${callee.module.name}\` needs all of \`${text}\` in the browser, at ${formatPosition(at)}, but does not declare its fields, so this call fails.`,
      fix: DECLARE_IT,
      at: given.at,
      length: given.name.length,
    };
  });
}

function wholesOf(node: ModuleNode): UndeclaredWhole[] {
  let wholes = knownWholes.get(node);
  if (!wholes) {
    const { declaration, models, source, includes, binds } = node.module;
    const variant = binds ? node.binding.root(node) : undefined;
    const shapes = declaration && shapesOf(declaration, models);
    wholes = variant
      ? undeclaredWholes(variant, codeOf(node.module).paths.root, shapes, [source.file.filename, ...includes])
      : [];
    knownWholes.set(node, wholes);
  }
  return wholes;
}

function codeOf(module: ModuleMarkup): ModuleCode {
  let code = knownCode.get(module);
  if (!code) {
    const programs = programsOf(module.code.template, allScripts(module.source));
    code = {
      programs,
      paths: argumentPaths(programs),
      events: programs.flatMap(eventsSentBy),
      assigned: new Set(programs.flatMap(assignedKeys)),
    };
    knownCode.set(module, code);
  }
  return code;
}
