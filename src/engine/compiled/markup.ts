import { scopeAttribute } from '../../assets/styles/scope-attribute.ts';
import { memberUse } from '../../compiler/analyze/members.ts';
import { resolveScopes } from '../../compiler/analyze/scopes.ts';
import type { BrowserModule } from '../../compiler/client/module.ts';
import { parseScript, type Script } from '../../compiler/live/scripts.ts';
import { readServerFences, type ServerFences } from '../../compiler/loader/fences.ts';
import { refuseAmbiguousNames, usesInBrowser } from '../../compiler/loader/names.ts';
import { type Generated, generateModule } from '../../compiler/server/generate.ts';
import type { Mode } from '../../compiler/server/mode.ts';
import { parseTemplate, type Template } from '../../compiler/template.ts';
import { allNodes } from '../../compiler/walk.ts';
import { describe, VengeanceError } from '../../diagnostics/error.ts';
import { startOf } from '../../diagnostics/position.ts';
import { ANY } from '../../flow/graph.ts';
import { scriptMarker } from '../../html/markers.ts';
import { isReservedArgument } from '../../html/names.ts';
import type { ModuleFile } from '../../modules/module-file.ts';
import type { ArgumentRules } from '../../render/call-site.ts';
import { readDefaults } from '../../schema/data.ts';
import { type Declaration, readDeclaration } from '../../schema/declaration.ts';
import { bareArguments } from '../bare-arguments.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Context } from '../context.ts';
import { browserModuleOf } from './browser-side.ts';
import { idText, type ModuleId } from './module-id.ts';
import { ServerImports } from './server-imports.ts';
import { compileLoader } from './server-side.ts';
import { CompiledTemplate } from './template.ts';

/** What a module's Template, Defaults and Attributes make. */
export interface Markup {
  readonly code: CompiledTemplate;
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly declaration: Declaration | undefined;
  readonly argumentRules: ArgumentRules;
  /** Whether it has binding of its own. */
  readonly binds: boolean;
  /** Its fences, parsed, if the template or a setup fence may use them. */
  readonly parsedScripts: readonly Script[];
  /** Its server fences, if it has any. */
  readonly server: { readonly fences: ServerFences; readonly imports: ServerImports } | undefined;
  /** Whether a call of it may have to wait. */
  readonly loads: boolean;
  /** Its browser function, which is written when first needed: any module may be called with live values. */
  browser(): BrowserModule;
}

export function compileMarkup(source: ModuleFile, moduleId: ModuleId, context: Context, inputs: Inputs): Markup {
  const id = idText(moduleId);
  for (const warning of source.warnings) context.warn(warning);
  const declaration = source.attributes && readDeclaration(source.attributes);
  refuseReservedNames(declaration);
  const defaults = source.defaults ? readDefaults(source.defaults) : {};
  const excerpt = source.template ?? { text: '', start: startOf(source.file) };
  const template = parseTemplate('module', excerpt, context.parse, inputs);

  const has = (role: string): boolean => source.scripts.some((fence) => fence.role === role);
  const binds = has('setup') || hasBinding(template);
  const parsedScripts = binds || has('shared') ? source.scripts.map(parseScript) : [];
  const withRole = (role: string): Script[] => parsedScripts.filter(({ fence }) => fence.role === role);
  const sharedNames = new Set(withRole('shared').flatMap(({ declared }) => [...declared]));
  const templateNames = template.analysis.freeNames;
  const fences = source.serverScripts.length > 0 ? readServerFences(source.serverScripts, templateNames) : undefined;
  const server = fences && { fences, imports: new ServerImports(fences, source.file.filename, inputs) };
  if (fences) {
    refuseAmbiguousNames(fences, templateNames, sharedNames);
    for (const problem of usesInBrowser(fences, parsedScripts)) context.warn(describe(problem));
  }
  const isScripts = (name: string): boolean =>
    !!fences?.declarations.has(name) || parsedScripts.some(({ declared }) => declared.has(name));
  const declared = [...(declaration?.names ?? []), ...Object.keys(defaults)];
  if (context.settings.dev) {
    bareArguments(
      declared.filter((name) => !isScripts(name)),
      template.analysis,
      excerpt.start,
    ).forEach(context.warn);
  }
  const allDefaults = { ...defaults, ...declaration?.defaults };
  const loader =
    fences && compileLoader(fences, { tag: `m.${moduleId.name}`, defaults: allDefaults, sharedNames, templateNames });
  const isPreview = context.parse.markSources !== undefined;
  const parts = {
    name: moduleId.name,
    defaults: allDefaults,
    enums: enumsOf(declaration),
    scopeAttribute: source.styles.some(({ scoped }) => scoped) ? scopeAttribute(id) : undefined,
    marker: has('plain') ? scriptMarker(id) : '',
    sharedNames,
    loader: isPreview ? undefined : loader,
    sampledArguments: isPreview ? [...(fences?.assigned.keys() ?? [])].filter((name) => name !== ANY) : [],
  };

  const { attributes, hasSpread, roots } = template.analysis;
  const inSetup = withRole('setup').map(({ root }) => memberUse(resolveScopes(root, false).references, '$'));
  const reads = [template.analysis.arguments, ...inSetup, ...(fences ? [fences.arguments] : [])];
  const taken = [...reads.flatMap(({ names }) => [...names]), ...declared];
  const wholeUse = hasSpread ? 'spread' : 'read';
  const naming = {
    ...context.parse.pug,
    markSources: context.parse.markSources,
    watchesPrinting: context.settings.dev,
  };
  let browser: BrowserModule | undefined;
  return {
    code: new CompiledTemplate(template, [], (mode: Mode): Generated => generateModule(template, mode, naming, parts), {
      warn: context.warn,
      server: server?.imports,
    }),
    defaults,
    declaration,
    argumentRules: {
      taken: reads.some(({ whole }) => whole) ? undefined : new Set(taken),
      picked: attributes.names,
      wholeUse: attributes.whole ? wholeUse : 'none',
      hasRoot: roots.size > 0,
    },
    binds,
    parsedScripts,
    server,
    loads: !!fences && !isPreview && (fences.awaits || fences.imports.length > 0),
    browser: () => (browser ??= browserModuleOf(template, parsedScripts, fences?.freeNames)),
  };
}

function enumsOf(declaration: Declaration | undefined): Map<string, readonly unknown[]> {
  const fields = Object.entries(declaration?.rule.properties ?? {});
  return new Map(fields.flatMap(([name, field]) => (field.enum ? [[name, field.enum] as const] : [])));
}

function hasBinding({ body, analysis }: Template): boolean {
  const directives = allNodes(body).flatMap((node) => ('directives' in node ? node.directives : []));
  return analysis.freeNames.has('$store') || directives.some(({ name }) => name !== 'key');
}

function refuseReservedNames(declaration: Declaration | undefined): void {
  const reserved = declaration?.names.find(isReservedArgument);
  if (!reserved) return;
  throw new VengeanceError('RESERVED_NAME', {
    message: `\`${reserved}\` is a reserved name, so no call could pass it.`,
    fix: 'Rename the attribute.',
    at: declaration?.positions.get(reserved),
  });
}
