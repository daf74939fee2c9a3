import { parseTemplate, type Template } from '../../../compiler/template.ts';
import { allNodes, blockNamesIn, ofKind } from '../../../compiler/walk.ts';
import type { VengeanceError } from '../../../diagnostics/error.ts';
import { attempt, unwrap } from '../../../diagnostics/outcome.ts';
import type { Inputs } from '../../../engine/cache/inputs.ts';
import type { ModuleId } from '../../../engine/compiled/module-id.ts';
import { readView } from '../../../engine/compiled/view.ts';
import type { Site } from '../../../engine/site.ts';
import { isPug } from '../../../files/pug-names.ts';
import type { ListedFile } from '../../../language/listing.ts';
import { listNamespace } from '../../../modules/find.ts';
import type { ScriptFence } from '../../../modules/module-file.ts';
import { readModule } from '../../../modules/read.ts';
import { type Declaration, readDeclaration } from '../../../schema/declaration.ts';
import { compileModel, type Model } from '../../../schema/model.ts';
import { modelImportsIn } from '../../edits/model-imports.ts';
import { describeModule } from '../../edits/module/index.ts';
import type { Summary } from '../../protocol/api.ts';
import type { FileEntry } from '../../protocol/files.ts';
import { descriptionsOf } from './description.ts';
import { filledBlocksIn, includesOf, offersBlocks, writtenNodes } from './includes.ts';
import { markupOf } from './markup.ts';
import { startingArguments } from './starting-arguments.ts';

/** What one file says of itself. The modules that it calls have no part in it, so their edits leave it alone. */
export interface FileFacts {
  /** It is undefined for Markdown that cannot be cut into sections. */
  readonly kind: FileEntry['kind'] | undefined;
  readonly summary: Omit<Summary, keyof FileEntry>;
  /** What it is made of, as far as it could be read: includes, layouts, Sass partials, models. */
  readonly parts: readonly string[];
  /** Why it does not compile by itself. */
  readonly error?: VengeanceError | undefined;
  readonly model?: Model | undefined;
}

const BLANK: FileFacts['summary'] = {
  description: '',
  descriptionHtml: '',
  fields: [],
  undeclared: [],
  slots: [],
  blocks: [],
  filledBlocks: [],
  isLayout: false,
  markup: [],
  examples: [],
  startingArguments: [],
  uses: [],
  isBroken: false,
};

/** Gives undefined for a file that has gone. */
export function factsOf(listed: ListedFile, site: Site, inputs: Inputs): FileFacts | undefined {
  if (inputs.kind(listed.file) !== 'file') return undefined;
  if (listed.kind === 'markdown') return ofMarkdown(listed.file, listed.module, site, inputs);

  const compiled = attempt(() => pugTemplate(listed, site, inputs));
  const parts = [...inputs.filesRead];
  if (compiled.error) return { kind: listed.kind, parts, error: compiled.error, summary: { ...BLANK, isBroken: true } };
  const template = compiled.value;
  const blocks = blockNamesIn(template.body);
  const nodes = parts.length > 1 || blocks.length > 0 ? writtenNodes(template.start.file.text, { kind: 'view' }) : [];
  const isLayout = listed.kind === 'view' && offersBlocks(nodes);
  const uses = [...includesOf(nodes, listed.file, site.context, inputs), ...callsOf(template, site, inputs)];
  const markup = isLayout ? markupOf(template.body, true) : [];
  const summary = { ...BLANK, blocks, filledBlocks: filledBlocksIn(template.body), isLayout, markup, uses };
  return { kind: listed.kind, parts, summary };
}

/** A partial may be written for a module, in which a bare `block` is a slot. */
function pugTemplate({ file, kind }: ListedFile, { context }: Site, inputs: Inputs): Template {
  const source = readView(file, inputs);
  const ofView = attempt(() => parseTemplate('view', source, context.parse, inputs));
  return ofView.error && kind === 'partial' ? parseTemplate('module', source, context.parse, inputs) : unwrap(ofView);
}

function ofMarkdown(file: string, id: ModuleId, site: Site, inputs: Inputs): FileFacts | undefined {
  const read = attempt(() => readModule(file, inputs));
  if (read.error) return { kind: undefined, parts: [], error: read.error, summary: { ...BLANK, isBroken: true } };

  const source = read.value;
  const data = source.model ?? source.attributes;
  const declared = attempt(() => data && readDeclaration(data));
  const declaration = declared.value;
  const { description, fields } = describeModule(source.file.text, file);
  const common = { ...BLANK, ...descriptionsOf(description), fields, uses: modelsOf(declaration) };
  if (source.model) {
    const made = attempt(() => {
      const own = unwrap(declared) as Declaration;
      const { models, files } = site.models.referencedBy(own, inputs);
      return { parts: files, model: compileModel(id.name, own, models) };
    });
    const summary = { ...common, isBroken: !!made.error };
    return { kind: 'model', summary, ...(made.error ? { parts: [], error: made.error } : made.value) };
  }

  const compiled = attempt(() => inputs.use(site.modules.module(id)));
  const module = compiled.value;
  // A fault in its style hides none of its slots.
  const parsed = attempt(
    () =>
      module?.code.template ??
      (source.template && parseTemplate('module', source.template, site.context.parse, inputs)),
  );
  const template = parsed.value;
  const named = [...(template?.analysis.arguments.names ?? []), ...Object.keys(module?.defaults ?? {})];
  const slots = [...(template?.analysis.slots ?? [])].map(([name, passed]) => ({
    name,
    parameters: [...(passed ?? [])],
  }));
  const parts = module?.files ?? [...inputs.filesRead];
  const { text = '', start } = source.template ?? {};
  const nodes = parts.some(isPug) ? writtenNodes(text, { kind: 'module', firstLine: start?.line }) : [];
  return {
    kind: 'module',
    parts,
    error: compiled.error,
    summary: {
      ...common,
      undeclared: [...new Set(named)].filter((name) => !declaration?.names.includes(name)),
      slots,
      isLayout: slots.length > 0 && !!template && isWholePage(template, site, inputs, [id]),
      markup: markupOf(template?.body ?? []),
      startingArguments: module ? startingArguments(module) : [],
      examples: source.examples.map(({ text }) => text),
      uses: [
        ...common.uses,
        ...source.scripts.flatMap(importsOf),
        ...includesOf(nodes, file, site.context, inputs),
        ...(template ? callsOf(template, site, inputs) : []),
      ],
      isBroken: !!compiled.error,
    },
  };
}

/** Whether it prints the page's `html` element, itself or through the module at its root. */
function isWholePage({ body, analysis }: Template, site: Site, inputs: Inputs, callers: readonly ModuleId[]): boolean {
  if (ofKind(allNodes(body), 'element').some(({ name }) => name === 'html')) return true;
  return ofKind([...analysis.roots], 'call').some(({ target }) => {
    if (!('name' in target)) return false;
    const id = site.modules.resolve(target.name, callers.at(-1), inputs);
    if (callers.some(({ name, hiddenBy }) => name === id.name && hiddenBy === id.hiddenBy)) return false;
    const callee = attempt(() => inputs.use(site.modules.module(id)));
    return !callee.error && isWholePage(callee.value.code.template, site, inputs, [...callers, id]);
  });
}

/** The calls that are written in the file itself. One with `is=` may use any module of its namespace. */
function callsOf({ analysis, start }: Template, { context }: Site, inputs: Inputs): Summary['uses'] {
  return analysis.calls
    .filter(({ at }) => at.file.filename === start.file.filename)
    .flatMap(({ target, at }): Summary['uses'][number] | Summary['uses'] => {
      if ('name' in target) return { name: target.name, line: at.line };
      const names = listNamespace(target.namespace, inputs.use(context.roots), inputs);
      return names.map((name) => ({ name, line: at.line, isPicked: true }));
    });
}

function importsOf(fence: ScriptFence): Summary['uses'] {
  const lineAt = (offset: number): number => fence.start.line + fence.text.slice(0, offset).split('\n').length - 1;
  return (attempt(() => modelImportsIn(fence)).value ?? []).map(({ name, start }) => ({ name, line: lineAt(start) }));
}

function modelsOf(declaration: Declaration | undefined): Summary['uses'] {
  return declaration?.references.map(({ name, at }) => ({ name, line: at.line })) ?? [];
}
