import path from 'node:path';
import { blockNamesIn } from '../compiler/walk.ts';
import type { VengeanceError } from '../diagnostics/error.ts';
import { distinctErrors } from '../diagnostics/headline.ts';
import type { Warning } from '../diagnostics/warning.ts';
import { compareNames } from '../files/order.ts';
import { isInside } from '../files/paths.ts';
import { findModule } from '../modules/find.ts';
import { readModule } from '../modules/read.ts';
import { readDeclaration } from '../schema/declaration.ts';
import { ANY_MEMBER, printMember, printMembers, printType, type TypeStyle } from '../schema/typescript.ts';
import type { Inputs } from './cache/inputs.ts';
import type { Memo } from './cache/memo.ts';
import { compileMarkup, type Markup } from './compiled/markup.ts';
import { compileView } from './compiled/view.ts';
import { isNoModule } from './link/graph.ts';
import type { Site } from './site.ts';
import { linkLocals } from './view-locals.ts';

const SIGNATURE = 'Written by `vengeance types`.';
const GIVEN: TypeStyle = { side: 'given', models: 'ModelInputs' };
const VALUE: TypeStyle = { side: 'value', models: 'Models' };
const ANY_OBJECT = `{ ${ANY_MEMBER} }`;

/** The interfaces of `project-types.ts`, and one for the models as arguments and locals take them. */
const TABLES = ['Views', 'Blocks', 'Modules', 'Models', 'ModelInputs'] as const;

/** What one file adds to the tables. */
interface FileTypes {
  readonly types: Partial<Record<(typeof TABLES)[number], string>>;
  readonly description?: string;
  readonly warnings?: readonly Warning[];
  /** The other files that a view is made of. */
  readonly parts?: readonly string[];
}

const BROKEN_VIEW: FileTypes = { types: { Views: ANY_OBJECT, Blocks: 'string' } };
/** A file that cannot be read may be a module or a model. */
const BROKEN_NAME: FileTypes = { types: { Modules: ANY_OBJECT, Models: ANY_OBJECT, ModelInputs: ANY_OBJECT } };

export interface ProjectDeclarations {
  /** The text of `vengeance.d.ts`. It has no path of this machine, so it can be committed. */
  readonly text: string;
  /** Of the files that cannot be read. Those are declared all the same, and take anything. */
  readonly errors: readonly VengeanceError[];
  readonly warnings: readonly Warning[];
}

/** Writes a site's declarations. It compiles no style or script, and a second time reads only what has changed. */
export class DeclarationWriter {
  readonly #site: Site;
  readonly #memos = new Map<string, Memo<FileTypes>>();

  constructor(site: Site) {
    this.#site = site;
  }

  write(): ProjectDeclarations {
    const site = this.#site;
    const files = site.viewFiles();
    const viewMemo = (file: string): Memo<FileTypes> => this.#memo(file, (inputs) => viewTypes(file, site, inputs));
    const included = new Set(files.map(viewMemo).flatMap((memo) => (memo.failure ? [] : (memo.get().parts ?? []))));
    const errors: VengeanceError[] = [];
    const entries: [name: string, types: FileTypes][] = [];
    for (const [name, file] of viewsByName(files, site.context.parse.viewFolders)) {
      const memo = viewMemo(file);
      // A partial need not stand alone.
      if (memo.failure && !included.has(file)) errors.push(memo.failure);
      entries.push([name, memo.failure ? BROKEN_VIEW : memo.get()]);
    }
    for (const name of site.namesInRoots()) {
      const memo = this.#memo(name, (inputs) => namedTypes(name, site, inputs));
      const { failure } = memo;
      if (failure && isNoModule(failure)) continue;
      if (failure) errors.push(failure);
      entries.push([name, failure ? BROKEN_NAME : memo.get()]);
    }
    const warnings = entries.flatMap(([, entry]) => entry.warnings ?? []);
    return { text: fileText(entries), errors: distinctErrors(errors), warnings };
  }

  #memo(key: string, compute: (inputs: Inputs) => FileTypes): Memo<FileTypes> {
    const memo = this.#memos.get(key) ?? this.#site.context.memo(compute);
    this.#memos.set(key, memo);
    return memo;
  }
}

/** Whether this is the text of an earlier run, and so may be replaced. A formatter may have been over it. */
export function isGenerated(text: string): boolean {
  return text.includes(SIGNATURE);
}

/** As `findView` takes them: an earlier folder hides a later one, and `list/index.pug` is also `list`. */
function viewsByName(files: readonly string[], folders: readonly string[]): [name: string, file: string][] {
  const found = new Map<string, string>();
  for (const folder of folders) {
    const own = files
      .filter((file) => isInside(folder, file))
      .map((file) => ({
        file,
        name: path.relative(folder, file).slice(0, -path.extname(file).length).split(path.sep).join('/'),
      }));
    const indexes = own
      .filter(({ name }) => name.endsWith('/index'))
      .map(({ file, name }) => ({ file, name: path.posix.dirname(name) }));
    for (const { name, file } of [...own, ...indexes]) if (!found.has(name)) found.set(name, file);
  }
  return [...found].sort(([a], [b]) => compareNames(a, b));
}

function viewTypes(file: string, { context, models }: Site, inputs: Inputs): FileTypes {
  const { template, files } = compileView(file, context, inputs);
  const { declared, problems } = linkLocals(template, models, inputs);
  const blocks = blockNamesIn(template.body).map((name) => JSON.stringify(name));
  const locals =
    declared &&
    printType({ declaration: declared.declaration, optional: declared.dispensable, promised: declared.awaited }, GIVEN);
  return {
    types: { Views: locals ?? ANY_OBJECT, Blocks: blocks.join(' | ') || 'never' },
    warnings: problems,
    parts: files.filter((part) => part !== file),
  };
}

function namedTypes(name: string, { context, models }: Site, inputs: Inputs): FileTypes {
  const found = findModule(name, inputs.use(context.roots), inputs);
  if (!found) return { types: {} };
  const source = readModule(found.path, inputs);
  const { description, model } = source;
  if (!model) {
    const markup = compileMarkup(source, { name, hiddenBy: 0 }, context, inputs);
    models.referencedBy(markup.declaration, inputs);
    return { types: { Modules: argumentsType(markup) }, description };
  }
  const declaration = readDeclaration(model);
  // This throws for a model that is missing, or is defined as itself, which TypeScript would refuse.
  inputs.use(models.model(name));
  return {
    types: { Models: printType({ declaration }, VALUE), ModelInputs: printType({ declaration }, GIVEN) },
    description,
  };
}

/** A module also takes what it reads without declaring it. */
function argumentsType({ declaration, defaults, argumentRules }: Markup): string {
  const { taken, picked, wholeUse } = argumentRules;
  const isUndeclared = (name: string): boolean => !declaration?.names.includes(name) && !Object.hasOwn(defaults, name);
  const read = [...new Set([...(taken ?? []), ...picked])].filter(isUndeclared).sort();
  const members = [
    ...read.map((name) => printMember(name, 'any', '', '?:')),
    ...(taken && wholeUse === 'none' ? [] : [ANY_MEMBER]),
  ];
  return printType({ declaration, defaults, members }, GIVEN);
}

function fileText(entries: readonly [name: string, types: FileTypes][]): string {
  const tables = TABLES.map((table) => {
    const members = entries.flatMap(([name, { types, description }]) => {
      const type = types[table];
      return type === undefined ? [] : printMember(name, type, description);
    });
    return `interface ${table} ${printMembers(members)}`;
  });
  const body = ['interface Project { isTyped: true }', ...tables].join('\n\n').replace(/^(?=.)/gm, '    ');
  return [
    `// ${SIGNATURE} Run that again in place of editing this file.`,
    '/* eslint-disable */',
    '// biome-ignore-all lint: This file is generated.',
    `export {};\n\ndeclare global {\n  namespace Vengeance {\n${body}\n  }\n}\n`,
  ].join('\n');
}
