import type { Position } from '../../diagnostics/position.ts';
import { DEFAULT_SLOT } from '../../html/names.ts';
import { CLOSE, marker } from '../../html/state-format.ts';
import { toLiteral } from '../javascript.ts';
import type { Loader } from '../loader/generate.ts';
import type { ParseSettings } from '../parse/settings.ts';
import { isProvided, lookUp } from '../provided-names.ts';
import type { Template } from '../template.ts';
import { Emitter } from './emitter.ts';
import { liveVisitors } from './live/index.ts';
import { WRITER } from './live/writing.ts';
import type { Mode } from './mode.ts';
import { TEMPORARIES } from './output.ts';
import { SourceMarker } from './source-marker.ts';
import { catchingReturn } from './visitors/call.ts';
import { visitors } from './visitors/index.ts';

const BODY_END = '</body>';

/** What generated code is given: the runtime, its positions, its live plan, its shared fences and its server imports. */
export const PARAMETERS = ['v$runtime', 'v$positions', 'v$plan', 'v$shared', 'v$server'];

/** The body of a function of the `PARAMETERS` that gives a `TemplateFunction`. */
export interface Generated {
  readonly code: string;
  readonly positions: readonly Position[];
}

/** How names are looked up, by Pug's options, and how files are named. */
export interface NameOptions {
  readonly self?: boolean | undefined;
  readonly globals?: readonly string[] | undefined;
  /** What a view reads as `filename` when no local has that name. */
  readonly viewPath?: string | undefined;
  readonly markSources?: ParseSettings['markSources'];
  /** In dev, each printed value goes through a further parameter, `v$printing`, which warns of a promise. */
  readonly watchesPrinting?: boolean;
}

/** What a module's other sections add to its function. */
export interface ModuleParts {
  readonly name: string;
  readonly defaults: Readonly<Record<string, unknown>>;
  /** The values of each argument that is declared with an `enum`. */
  readonly enums: ReadonlyMap<string, readonly unknown[]>;
  readonly scopeAttribute: string | undefined;
  /** The comment that tells its scripts where an instance is, printed after its markup. */
  readonly marker: string;
  /** What its shared fences declare. */
  readonly sharedNames: ReadonlySet<string>;
  readonly loader: Loader | undefined;
  /** A preview runs no server fence. The arguments that one would set are then taken from the sample's locals. */
  readonly sampledArguments: readonly string[];
}

export function generateView(template: Template, mode: Mode, naming: NameOptions): Generated {
  const e = new Emitter(template, mode, visitors);
  e.marker = naming.markSources && new SourceMarker(e, naming.markSources);
  e.watchesPrinting = !!naming.watchesPrinting;
  const names = naming.self ? [] : localNames(template, naming);
  const values = names.map((name) => lookUp(name, 'locals', naming.viewPath));
  // In Pug the body is a function of the locals. A block is faster, as V8 can then keep `v$at` and the rest in registers.
  const { needsFunction } = template.analysis;
  const variables = names.map((name, index) => `var ${name} = ${values[index]};`);
  e.out.code('(v$state, v$calls) => { var v$at = 0, locals = v$state.locals; try {');
  e.out.code(needsFunction ? `return (function (${names.join(', ')}) {` : `${variables.join(' ')} {`);
  declareCommon(e, naming);
  e.body(template.body);
  const ending = template.analysis.calls.length > 0 ? e.out.takeFrom(BODY_END) : '';
  e.out.code(`return ${withEnding(e.out.current, ending)}; ${e.repeats.declaration}`);
  e.out.code(needsFunction ? `})(${values.join(', ')});` : '}');
  e.out.code('} catch (v$error) { throw v$state.trace(v$error, v$positions[v$at], "the view"); } }');
  return finish(e);
}

export function generateModule(template: Template, mode: Mode, naming: NameOptions, parts: ModuleParts): Generated {
  const { live } = mode;
  const e = new Emitter(template, mode, live ? liveVisitors : visitors);
  e.marker = naming.markSources && new SourceMarker(e, naming.markSources);
  e.scopeAttribute = parts.scopeAttribute;
  e.enums = parts.enums;
  e.watchesPrinting = !!naming.watchesPrinting;
  const { loader } = parts;
  const tag = JSON.stringify(`m.${parts.name}`);
  if (loader) {
    e.positions.push(...loader.positions);
    e.out.code(`${e.helper('loadingModule')}({ name: ${tag}, at: () => v$positions[1], load: v$load },`);
  }
  e.out.code(`(v$state, v$calls, $, v$slots, attributes, v$leftovers${loader ? ', v$loaded' : ''}) => {`);
  // A module that calls nothing can't be part of a recursion, so its depth is not counted.
  const { calls, slots, anySlot } = template.analysis;
  const isLeaf = calls.length === 0 && slots.size === 0 && !anySlot && !live;
  const leave = isLeaf ? '' : 'v$state.leave();';
  e.out.code(`${isLeaf ? 'v$state.failure = void 0;' : 'v$state.enter();'} var v$at = 0;`);
  declareCommon(e, naming);
  if (live) e.out.code(`var ${WRITER} = ${e.helper('LiveWriter')}.start(v$plan, v$state.fragment, $);`);
  if (live) e.helper('printedLayer');
  e.out.code('try {');
  declareModuleNames(e, naming, parts);
  for (const key of parts.sampledArguments.map((name) => JSON.stringify(name)))
    e.out.code(`if ($[${key}] === void 0) $ = { ...$, [${key}]: v$state.locals[${key}] };`);
  for (const [name, value] of Object.entries(parts.defaults)) e.out.code(fillDefault(name, value));
  moduleBody(parts.marker, e);
  e.out.code(`} catch (v$error) { ${leave}${live ? ` ${WRITER}.abandon();` : ''}`);
  e.out.code(`throw v$state.trace(v$error, v$positions[v$at], ${tag}); }`);
  e.out.code(`${leave} return ${e.out.current}; ${e.repeats.declaration} }${loader ? ')' : ''}`);
  return finish(e, loader?.code);
}

function moduleBody(scriptMarker: string, e: Emitter): void {
  const { body, analysis } = e.template;
  const { live } = e.mode;
  const closing = scriptMarker + (live ? marker(CLOSE) : '');
  let ending = '';
  catchingReturn(body, e, () => {
    e.body(body);
    if (analysis.returns) return;
    e.out.text(closing);
    ending = e.out.takeFrom(BODY_END);
  });
  if (analysis.returns) e.out.text(closing);
  const html = live ? `${WRITER}.end(${e.out.current}, $${live.needsId ? ', $id' : ''})` : e.out.current;
  if (live || ending) e.out.code(`${e.out.current} = ${withEnding(html, ending)};`);
}

/** The fragment is told where a template's `</body>` is, so that it need not search the page for it. */
function withEnding(html: string, ending: string): string {
  return ending ? `v$state.fragment.withEnding(${html}, ${JSON.stringify(ending)})` : html;
}

function declareCommon(e: Emitter, naming: NameOptions): void {
  const { freeNames } = e.template.analysis;
  e.out.declare();
  e.out.code(`var ${TEMPORARIES}, pug_interp;`);
  if (e.template.analysis.hasMixins || freeNames.has('pug_mixins')) e.out.code('var pug_mixins = {};');
  if (e.mode.pretty) e.out.code('var pug_indent = v$state.indentation;');
  if (freeNames.has('pug')) e.out.code(`var pug = ${e.helper('pug')};`);
  if (naming.self && freeNames.has('self')) e.out.code('var self = v$state.locals;');
}

function declareModuleNames(e: Emitter, naming: NameOptions, { sharedNames, loader }: ModuleParts): void {
  const { live } = e.mode;
  const freeNames = new Set([...e.template.analysis.freeNames, ...(live?.needsId ? ['$id'] : [])]);
  if (live?.plan.replacements.size) freeNames.add('$slots');
  const values: Record<string, () => string> = {
    locals: () => 'v$state.locals',
    attributes: () => 'attributes ?? {}',
    block: () => `!!${e.helper('filledSlots')}(v$slots).${DEFAULT_SLOT}`,
    $store: () => 'v$state.locals.$store ?? {}',
    $slots: () => `${e.helper('filledSlots')}(v$slots)`,
    $id: () => 'v$state.fragment.idMaker()',
  };
  for (const [name, value] of Object.entries(values)) if (freeNames.has(name)) e.out.code(`var ${name} = ${value()};`);
  const loaded = loader?.names ?? [];
  for (const [index, name] of loaded.entries()) e.out.code(`var ${name} = v$loaded[${index}];`);
  for (const name of localNames(e.template, naming).filter((one) => !loaded.includes(one))) {
    const isDeclared = (name === 'self' && naming.self) || (name === 'pug_indent' && e.mode.pretty);
    if (sharedNames.has(name)) e.out.code(`var ${name} = v$shared.${name};`);
    else if (!isDeclared) e.out.code(`var ${name} = ${lookUp(name, 'v$state.locals')};`);
  }
}

function localNames({ analysis, kind }: Template, { globals = [] }: NameOptions): string[] {
  return [...analysis.freeNames].filter((name) => !isProvided(name, kind) && !globals.includes(name));
}

function fillDefault(name: string, value: unknown): string {
  const key = JSON.stringify(name);
  if (!(name in Object.prototype)) return `if ($[${key}] === void 0) $[${key}] = ${toLiteral(value)};`;
  return `if (!v$global.Object.hasOwn($, ${key}) || $[${key}] === void 0) $ = { ...$, [${key}]: ${toLiteral(value)} };`;
}

function finish(e: Emitter, declarations = ''): Generated {
  const joints = e.joints.map((name) => `, ${name} = new ${e.helper('Joint')}()`).join('');
  const helpers = [...e.helpers].map((name) => `${name}: v$${name}`).join(', ');
  // A mixin whose only call is misspelt is left out, and yet is the name to suggest.
  const uncalled = JSON.stringify([...e.template.analysis.unusedMixins].map(({ name }) => name));
  const constants = `v$global = globalThis, v$uncalled = ${uncalled}, { ${helpers} } = v$runtime${joints}`;
  return { code: `const ${constants};${declarations}\nreturn ${e.out.finish()}`, positions: e.positions };
}
