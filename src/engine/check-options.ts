import { inspect } from 'node:util';
import { SCRIPT_LOADERS, type ScriptOptions } from '../assets/types.ts';
import type { PugOptions } from '../compiler/parse/settings.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { isNamePart, splitName } from '../modules/names.ts';
import type { Options } from './options.ts';

type Rule = readonly [expected: string, fits: (value: unknown) => boolean];

const isText = (value: unknown): value is string => typeof value === 'string';
const isObject = (value: unknown): value is object => typeof value === 'object' && !!value && !Array.isArray(value);
const isPattern = (value: unknown): boolean =>
  !!splitName(value) || (isText(value) && value.endsWith('.*') && isNamePart(value.slice(0, -'.*'.length)));

const SWITCH: Rule = ['true or false', (value) => typeof value === 'boolean'];
const FOLDERS: Rule = ['a folder, or a list of folders', (value) => [value].flat().every(isText)];
const OBJECT: Rule = ['an object', isObject];

const RULES: Record<keyof Options, Rule> = {
  app: ['an Express app', (value) => typeof Object(value).use === 'function' && isObject(Object(value).locals)],
  views: [FOLDERS[0], (value) => FOLDERS[1](value) && [value].flat().length > 0],
  modules: FOLDERS,
  extraModules: ["a list such as ['ui.toast', 'mail.*']", (value) => Array.isArray(value) && value.every(isPattern)],
  assets: ["'bundle', 'split' or 'inline'", (value) => value === 'bundle' || value === 'split' || value === 'inline'],
  assetBase: ["a URL prefix such as '/shop' or 'https://cdn.example.com'", isText],
  dev: SWITCH,
  revalidate: ['a number of milliseconds, or Infinity', (value) => typeof value === 'number' && value >= 0],
  validate: SWITCH,
  sourceMaps: SWITCH,
  layeredViews: SWITCH,
  liveReload: SWITCH,
  renderTimeout: ['a number of milliseconds above 0, or Infinity', (value) => typeof value === 'number' && value > 0],
  cacheSize: ['a whole number above 0', (value) => Number.isSafeInteger(value) && Number(value) > 0],
  cacheDir: ['the path of a folder, or false', (value) => value === false || (isText(value) && value !== '')],
  pug: OBJECT,
  sass: OBJECT,
  preprocessors: [
    'an object of functions',
    (value) => isObject(value) && Object.values(value).every((member) => typeof member === 'function'),
  ],
  postcss: [
    "true, false or the path of a config, such as 'postcss.config.mjs'",
    (value) => typeof value === 'boolean' || (isText(value) && value !== ''),
  ],
  scripts: OBJECT,
};

const isTextByName = (value: unknown): value is object => isObject(value) && Object.values(value).every(isText);

const SCRIPT_RULES: Record<keyof ScriptOptions, Rule> = {
  target: [
    "a target such as 'es2020', or a list such as ['chrome100', 'safari16']",
    (value) => [value].flat().every((one) => isText(one) && /^(?:esnext|[a-z]+\d[\d.]*)$/i.test(one)),
  ],
  define: ["an object of code as text, such as `{ DEBUG: 'false', API: JSON.stringify('/api') }`", isTextByName],
  alias: ["an object such as `{ '@': './lib' }`", isTextByName],
  external: ["a list such as ['chart.js']", (value) => Array.isArray(value) && value.every(isText)],
  loader: [
    `an object such as \`{ '.svg': 'text' }\`. The loaders are: ${SCRIPT_LOADERS.join(', ')}`,
    (value) =>
      isObject(value) &&
      Object.entries(value).every(([ending, name]) => ending.startsWith('.') && SCRIPT_LOADERS.includes(name)),
  ],
};

const PUG_OPTIONS = new Set(
  'basedir compileDebug debug doctype filename filterAliases filterOptions filters globals inlineRuntimeFunctions plugins pretty self'.split(
    ' ',
  ),
);
const SASS_OPTIONS = new Set([
  'loadPaths',
  'importers',
  'functions',
  'quietDeps',
  'silenceDeprecations',
  'implementation',
]);

export function checkOptions(options: Options): void {
  if (!isObject(options)) {
    const isApp = RULES.app[1](options);
    throw new VengeanceError('INVALID_OPTION', {
      message: `The options must be an object, but are ${isApp ? 'the app itself' : shown(options)}.`,
      fix: "Write `app.engine('pug', vengeance({ app }))`.",
    });
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) throw unknownOption(name);
    const [expected, fits] = RULES[name as keyof Options];
    if (value !== undefined && !fits(value)) throw invalid(`The option \`${name}\``, expected, value);
  }
  for (const [name, value] of Object.entries(options.scripts ?? {})) {
    if (!Object.hasOwn(SCRIPT_RULES, name)) {
      const known = Object.keys(SCRIPT_RULES);
      const fix = didYouMean(name, known) ?? `It takes only: ${known.join(', ')}.`;
      throw new VengeanceError('UNKNOWN_OPTION', { message: `The option \`scripts\` has no \`${name}\`.`, fix });
    }
    const [expected, fits] = SCRIPT_RULES[name as keyof ScriptOptions];
    if (value !== undefined && !fits(value)) throw invalid(`The option \`scripts.${name}\``, expected, value);
  }
  checkPugOptions(options.pug ?? {});
  checkSassOptions(options.sass ?? {});
}

function checkSassOptions({ implementation, timeout }: Record<string, unknown>): void {
  if (implementation !== undefined && !(isText(implementation) && implementation !== '')) {
    throw invalid('`sass.implementation`', "the name of a package, such as 'sass-embedded'", implementation);
  }
  if (timeout !== undefined && !(typeof timeout === 'number' && timeout > 0)) {
    throw invalid('`sass.timeout`', 'a number of milliseconds above 0, or Infinity', timeout);
  }
}

export function checkPugOptions({ pretty, doctype, basedir, plugins }: PugOptions): void {
  if (basedir && !isText(basedir)) throw invalid('`basedir`', 'the path of one folder', basedir);
  if (plugins && !(Array.isArray(plugins) && plugins.every(Boolean))) {
    throw invalid('`plugins`', 'a list of Pug plugins', plugins);
  }
  // Pug refuses the same values, since both are printed as they are.
  if (isText(pretty) && pretty.trim() !== '') throw invalid('`pretty`', 'true, false or white space', pretty);
  if (doctype && (!isText(doctype) || /[<>]/.test(doctype))) {
    throw invalid('`doctype`', "a name such as 'html', without `<` and `>`", doctype);
  }
}

function invalid(subject: string, expected: string, value: unknown): VengeanceError {
  return new VengeanceError('INVALID_OPTION', { message: `${subject} is ${shown(value)}.`, fix: `Give ${expected}.` });
}

function shown(value: unknown): string {
  return inspect(value, { depth: 0, maxStringLength: 80, maxArrayLength: 5, breakLength: Number.POSITIVE_INFINITY });
}

function unknownOption(name: string): VengeanceError {
  const known = Object.keys(RULES);
  const fixes = [
    name === 'cache' && 'Views are always cached. `revalidate` sets how often their files are checked.',
    PUG_OPTIONS.has(name) && `It is one of Pug's: write \`pug: { ${name}: … }\`.`,
    SASS_OPTIONS.has(name) && `It is one of Sass's: write \`sass: { ${name}: … }\`.`,
    Object.hasOwn(SCRIPT_RULES, name) && `It is one of esbuild's: write \`scripts: { ${name}: … }\`.`,
    didYouMean(name, known),
  ];
  return new VengeanceError('UNKNOWN_OPTION', {
    message: `There is no option \`${name}\`.`,
    fix: fixes.find(isText) ?? `The options are: ${known.join(', ')}.`,
  });
}
