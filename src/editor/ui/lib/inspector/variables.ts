import type { OpenDocument } from '../../../protocol/api.ts';
import type { Json } from '../../../protocol/files.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { type ExpectedType, fits, glimpse, isObject } from './expected-type.ts';
import type { Suggestion } from './setting.ts';

/** Paths such as `orders[].total`, each with its sample value if it has one. */
type Paths = Map<string, Json | undefined>;

export const isIdentifier = (name: string): boolean => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);

const memberOf = (path: string, key: string): string =>
  isIdentifier(key) ? `${path}.${key}` : `${path}[${JSON.stringify(key)}]`;

export const isUnderPath = (path: string, outer: string): boolean =>
  path === outer || path.startsWith(`${outer}.`) || path.startsWith(`${outer}[`);

/** All that an expression can name at a node, the nearest first. */
export function variablesAt(document: OpenDocument, node: TemplateNode, sample: Readonly<Record<string, Json>>): Paths {
  let paths: Paths = new Map();
  if (document.file.kind === 'module') {
    for (const [name, value] of Object.entries(document.defaults)) addData(paths, memberOf('$', name), value);
    for (const { name, keywords } of document.fields) addData(paths, memberOf('$', name), keywords.default);
  }
  for (const [name, value] of Object.entries(sample)) if (isIdentifier(name)) addData(paths, name, value);
  for (const path of document.variables) addRead(paths, path);

  for (const { name, of } of node.variables) {
    const item = `${listOf(of ?? '')}[]`;
    const inner: Paths = new Map([[name, undefined]]);
    for (const [path, value] of paths) if (isUnderPath(path, item)) inner.set(name + path.slice(item.length), value);
    paths = new Map([...inner, ...[...paths].filter(([path]) => !isUnderPath(path, name))]);
  }
  return new Map([...paths].filter(([path]) => path !== '$' && !path.includes('[]')));
}

function addData(paths: Paths, path: string, value: Json | undefined): void {
  paths.set(path, value ?? paths.get(path));
  // The first row is added last, so that its values are the ones shown.
  if (Array.isArray(value)) for (const row of value.slice(0, 5).reverse()) addData(paths, `${path}[]`, row);
  if (isObject(value)) for (const [key, inner] of Object.entries(value)) addData(paths, memberOf(path, key), inner);
}

/** A tracked path implies those that lead to it. */
function addRead(paths: Paths, read: string): void {
  let path = '';
  for (const [step] of read.matchAll(/\["(?:\\.|[^"])*"\]|\[\]|\.?[^.[]+/g)) {
    if (step.endsWith('*')) return;
    path += step;
    if (!paths.has(path)) paths.set(path, undefined);
  }
}

/** The list whose items a loop gets: these methods pass them on unchanged. */
function listOf(code: string): string {
  const [list = ''] = code
    .replaceAll('?.', '.')
    .split(/\.(?:filter|slice|sort|toSorted|reverse|toReversed)\(|\?\?|\|\|/);
  return list.trim();
}

export function suggestVariables(paths: Paths, wanted: ExpectedType | undefined): Suggestion[] {
  const all = [...paths].map(([text, value]) => ({
    text,
    detail: glimpse(value),
    isUnlikely: wanted !== undefined && !fits(wanted, value),
  }));
  return all.sort((one, other) => Number(one.isUnlikely) - Number(other.isUnlikely));
}
