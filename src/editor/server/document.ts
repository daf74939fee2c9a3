import { isIdentifier } from '../../compiler/javascript.ts';
import { liveReport } from '../../compiler/live/report.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { sourceFile } from '../../diagnostics/position.ts';
import type { Site } from '../../engine/site.ts';
import { decode } from '../../files/decode.ts';
import { describeModule } from '../edits/module/index.ts';
import { readConditions } from '../edits/style/conditions.ts';
import type { OpenDocument } from '../protocol/api.ts';
import type { Json } from '../protocol/files.ts';
import type { FenceView, Field, StyleCondition } from '../protocol/module.ts';
import { keptSample, type SampleOwner, sampleOf } from '../samples/index.ts';
import type { CatalogueEntry } from './catalogue/index.ts';
import { nodesOf } from './nodes.ts';
import type { CompiledProject } from './project.ts';
import { bytesAt, exactText, textAt, versionOf } from './storage/text.ts';

const NO_MODULE = { description: '', fences: [], fields: [], defaults: {}, rules: [] };
const MOST_VARIABLES = 2000;

/** A file as it is on disk at this moment. */
export function documentOf(entry: CatalogueEntry, project: CompiledProject): OpenDocument {
  const { listed, summary } = entry;
  const bytes = bytesAt(listed.file);
  const exact = exactText(bytes);
  const { text } = sourceFile(listed.file, exact ?? decode(bytes));
  const { id, kind, name, path } = summary;
  const readOnly = summary.readOnly ?? (exact === undefined ? 'It is neither UTF-8 nor UTF-16.' : undefined);
  const module = listed.kind === 'markdown' ? describeModule(text, listed.file) : NO_MODULE;
  const target = project.checker.targetOf(entry);
  const variant = target && 'module' in target ? target.binding.root(target) : undefined;
  const ofArguments =
    kind === 'module' ? [...fieldPaths(module.fields, '$'), ...summary.undeclared.map((one) => `$.${one}`)] : [];
  const loaded = (target && 'module' in target && target.module.server?.fences.declarations.keys()) || [];
  const variables = [...ofArguments, ...loaded, ...(target ? variablesOf(target, listed.file, project.site) : [])];
  return {
    file: { id, kind, name, path, readOnly },
    version: versionOf(bytes),
    text,
    nodes: nodesOf(entry, text, module.fences, project),
    problems: project.checker.problemsOf(entry),
    variables: [...new Set(variables)].slice(0, MOST_VARIABLES).sort(),
    ...module,
    conditions: conditionsOf(entry, module.fences),
    live: variant ? [...new Set(liveReport(variant))].sort() : [],
  };
}

function conditionsOf({ parts }: CatalogueEntry, fences: readonly FenceView[]): StyleCondition[] {
  const loaded = parts
    .filter((file) => file.endsWith('.scss') || file.endsWith('.sass'))
    .map((file) => ({ file, text: attempt(() => textAt(file)).value ?? '' }))
    // A framework has hundreds of files, and few of them have to do with breakpoints.
    .filter(({ file, text }) => text.includes('@content') || !file.includes('node_modules'));
  const styles = fences.filter(({ section }) => section === 'style');
  return readConditions(styles, loaded);
}

/** A generated sample has a value for each path that is read. The preview needs the same, so it is traced once. */
function variablesOf(target: SampleOwner, file: string, site: Site): string[] {
  const kept = attempt(() => keptSample(file));
  return [sampleOf(target, site), kept.value ?? {}]
    .flatMap((sample) => Object.entries(sample))
    .flatMap(([name, value]) => (isIdentifier(name) ? dataPaths(value, name) : []))
    .filter((path) => path !== '$');
}

function dataPaths(value: Json, path: string): string[] {
  if (Array.isArray(value)) return [path, ...new Set(value.flatMap((item) => dataPaths(item, `${path}[]`)))];
  if (typeof value !== 'object' || value === null) return [path];
  const members = Object.entries(value).filter(([name]) => isIdentifier(name));
  return [path, ...members.flatMap(([name, member]) => dataPaths(member, `${path}.${name}`))];
}

function fieldPaths(fields: readonly Field[], owner: string): string[] {
  return fields
    .filter(({ name }) => isIdentifier(name))
    .flatMap(({ name, list, fields: inner }) => [
      `${owner}.${name}`,
      ...fieldPaths(inner, `${owner}.${name}${list ? '[]' : ''}`),
    ]);
}
