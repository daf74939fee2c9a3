import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Sass from 'sass';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { lazy, packagePath } from '../../files/lazy.ts';
import { versionAt, versionOf } from '../versions.ts';
import { isCustomImporter, silencedIn } from './sass-options.ts';

export type Implementation = typeof Sass;
type Options = Sass.Options<'sync'>;

export const sass2 = lazy<Implementation>('sass');
export const sass1 = lazy<Implementation>('sass-1');

/** The package that `sass.implementation` names. The project's own copy comes before ours. */
export function namedImplementation(name: string, roots: readonly string[]): Implementation {
  const filename = findImplementation(name, roots);
  let loaded: Partial<Implementation> | undefined;
  try {
    loaded = createRequire(filename)(filename);
  } catch (cause) {
    throw refusal(name, cause);
  }
  if (typeof loaded?.compileString !== 'function') throw refusal(name);
  return loaded as Implementation;
}

/** The versions of the packages that may compile a fence, none of which is loaded for this. */
export function implementationVersions(name: string | undefined, roots: readonly string[]): string[] {
  if (name === undefined) return [versionOf('sass'), versionOf('sass-1')];
  const filename = findImplementation(name, roots);
  return [filename, versionAt(filename)];
}

function findImplementation(name: string, roots: readonly string[]): string {
  try {
    return createRequire(path.resolve('index.js')).resolve(name, { paths: [...roots, process.cwd()] });
  } catch (cause) {
    if (name === 'sass' || name === 'sass-1') return packagePath(name);
    throw refusal(name, cause);
  }
}

function refusal(name: string, cause?: unknown): VengeanceError {
  const reason = cause ? `cannot be loaded: ${messageOf(cause).split('\n')[0]}` : 'is no Sass compiler.';
  return new VengeanceError('INVALID_OPTION', {
    message: `\`sass.implementation\` names \`${name}\`, which ${reason}`,
    fix: "Install a package with Sass's `compileString`, such as `sass-embedded`, or name `'sass'` or `'sass-1'`.",
    cause,
  });
}

/** One list of silenced deprecations serves both versions. Each would warn of the names that it has no use for. */
export function optionsForSass2(options: Options): Options {
  const { deprecations } = sass2();
  return {
    ...options,
    silenceDeprecations: silencedIn(options).filter((id) => deprecations[id]?.status !== 'obsolete'),
  };
}

/** The app made its importers and values with the package `sass`, and Sass 1 takes only objects of its own classes. */
export function optionsForSass1({ functions = {}, importers = [], ...options }: Options): Options {
  const [old, current] = [sass1(), sass2()];
  const adapted = Object.entries(functions).map(([signature, call]) => [
    signature,
    (values: Sass.Value[]) => convert(call(values.map((value) => convert(value, old, current))), current, old),
  ]);
  return {
    ...options,
    functions: Object.fromEntries(adapted),
    // Each compile gets a `NodePackageImporter` of its own version in any case.
    importers: importers.filter(isCustomImporter),
    silenceDeprecations: silencedIn(options).filter((id) => id in old.deprecations),
  };
}

/** What has no twin, such as a reference to a function, is passed as it is. */
function convert(value: Sass.Value, from: Implementation, to: Implementation): Sass.Value {
  const each = (member: Sass.Value): Sass.Value => convert(member, from, to);
  if (value === from.sassNull) return to.sassNull;
  if (value instanceof from.SassBoolean) return value.value ? to.sassTrue : to.sassFalse;
  if (value instanceof from.SassString) return new to.SassString(value.text, { quotes: value.hasQuotes });
  if (value instanceof from.SassNumber) {
    const [numeratorUnits, denominatorUnits] = [value.numeratorUnits.toArray(), value.denominatorUnits.toArray()];
    return new to.SassNumber(value.value, { numeratorUnits, denominatorUnits });
  }
  if (value instanceof from.SassColor) return convertColor(value, to);
  if (value instanceof from.SassMap) {
    return new to.SassMap(value.contents.mapEntries(([key, member]) => [each(key), each(member)]));
  }
  if (value instanceof from.SassArgumentList) {
    return new to.SassArgumentList(
      value.asList.toArray().map(each),
      value.keywords.map(each).toObject(),
      value.separator,
    );
  }
  if (value instanceof from.SassList) {
    return new to.SassList(value.asList.toArray().map(each), {
      separator: value.separator,
      brackets: value.hasBrackets,
    });
  }
  return value;
}

/** The names of each space's channels. All other spaces have red, green and blue. */
const CHANNEL_NAMES: readonly (readonly [spaces: RegExp, names: readonly string[]])[] = [
  [/^hsl$/, ['hue', 'saturation', 'lightness']],
  [/^hwb$/, ['hue', 'whiteness', 'blackness']],
  [/lab$/, ['lightness', 'a', 'b']],
  [/lch$/, ['lightness', 'chroma', 'hue']],
  [/^xyz/, ['x', 'y', 'z']],
];

function convertColor({ space, alpha, channelsOrNull }: Sass.SassColor, to: Implementation): Sass.SassColor {
  const names = CHANNEL_NAMES.find(([spaces]) => spaces.test(space))?.[1] ?? ['red', 'green', 'blue'];
  const channels = Object.fromEntries(names.map((name, index) => [name, channelsOrNull.get(index)]));
  return new to.SassColor({ ...channels, alpha, space } as never);
}
