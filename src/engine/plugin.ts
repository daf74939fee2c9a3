import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { wholeFile } from '../assets/whole-file.ts';
import { lexerPlugin } from '../compiler/parse/lexer-plugin.ts';
import type { PugBlock, PugToken } from '../compiler/parse/pug-tree.ts';
import type { PugOptions, PugPlugin } from '../compiler/parse/settings.ts';
import { Sources } from '../compiler/parse/sources.ts';
import { ViewComments } from '../compiler/parse/view-comments.ts';
import { templateFrom } from '../compiler/template.ts';
import type { Locals } from '../render/types.ts';
import { checkOptions, checkPugOptions } from './check-options.ts';
import { viewOf } from './compiled/view.ts';
import { Engine } from './engine.ts';
import { structureKey } from './identity-key.ts';
import type { Options } from './options.ts';
import { inputOf } from './render-methods.ts';

/** Pug makes its function from source text, which can reach ours only through a global. */
const HANDOVER = 'vengeance.handover';
/** Stock Pug can't wait. */
const TWIN = 'vengeance().renderFileAsync';
const NOT_FOR_CLIENT = 'withVengeance does not serve compileClient. Render this view on the server.';
const SHARED_WITH_MODULES = 'basedir doctype pretty filters filterOptions filterAliases self globals'.split(' ');

/** Apps call `withVengeance` for each render, and should not compile their modules each time. */
const engines = new LRUCache<string, Engine>({ max: 20 });
const ourPlugins = new WeakSet<PugPlugin>();

/**
 * Options for stock Pug, under which views can call modules. Styles and scripts are inlined.
 *
 * @example
 * pug.renderFile('views/index.pug', withVengeance({ title: 'Home' }, { modules: 'modules' }));
 */
export function withVengeance<Given extends object>(
  pugSettings?: Given,
  vengeanceSettings: Options = {},
): Given & { plugins: PugPlugin[] } {
  checkOptions(vengeanceSettings);
  const theirs = withoutOurs((pugSettings as PugOptions | undefined)?.plugins);
  return { ...(pugSettings as Given), plugins: [...theirs, plugin(vengeanceSettings)] };
}

function withoutOurs(plugins: PugPlugin[] | undefined): PugPlugin[] {
  checkPugOptions({ plugins });
  return (plugins || []).filter((other) => !ourPlugins.has(other));
}

function plugin(settings: Options): PugPlugin {
  const texts = new Map<string | undefined, string>();
  let options: PugOptions = {};
  let comments = new ViewComments();
  const made: PugPlugin = {
    lex: lexerPlugin,

    preLex(text: string, { filename }: { filename: string | undefined }): string {
      texts.set(filename, text);
      return text;
    },

    postLex(tokens: PugToken[], { filename }: { filename: string | undefined }): PugToken[] {
      comments.noteTokens(tokens, filename);
      return tokens;
    },

    postLoad(tree: PugBlock): PugBlock {
      comments.noteTree(tree);
      return tree;
    },

    preCodeGen(tree: PugBlock, given: PugOptions): PugBlock {
      options = given;
      return tree;
    },

    generateCode(tree: PugBlock, { templateName }: { templateName: string }): string {
      const filename = options.filename as string | undefined;
      const sources = new Sources(wholeFile(filename ?? 'Pug', texts.get(filename) ?? ''), comments);
      for (const [name, text] of texts) if (name !== undefined) sources.add(name, text);
      texts.clear();
      comments = new ViewComments();

      const site = engineFor(settings, options).begin({ view: filename && path.resolve(filename) });
      const { page } = site.link(viewOf(templateFrom('view', tree, sources), [], site.context));
      const render = (locals?: Locals): string => page.render(inputOf(locals, undefined, TWIN), undefined).html;
      Reflect.set(globalThis, Symbol.for(HANDOVER), render);
      const slot = `globalThis[Symbol.for(${JSON.stringify(HANDOVER)})]`;
      const refusal = `function () { throw new Error(${JSON.stringify(NOT_FOR_CLIENT)}); }`;
      return `var ${templateName} = ${slot} || ${refusal}; delete ${slot};`;
    },
  };
  ourPlugins.add(made);
  return made;
}

function engineFor(settings: Options, given: PugOptions): Engine {
  const shared = SHARED_WITH_MODULES.filter((name) => given[name] !== undefined).map((name) => [name, given[name]]);
  const plugins = [...withoutOurs(given.plugins), ...(settings.pug?.plugins ?? [])];
  const options = { ...settings, pug: { ...settings.pug, ...Object.fromEntries(shared), plugins } };
  const key = structureKey([options, process.cwd(), process.env.NODE_ENV], 5);
  const engine = engines.get(key) ?? new Engine(options);
  engines.set(key, engine);
  return engine;
}
