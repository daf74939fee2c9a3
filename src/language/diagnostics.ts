import { isDeepStrictEqual } from 'node:util';
import { attempt } from '../diagnostics/outcome.ts';
import { checkSome, type Finding, ofError } from '../engine/check.ts';
import { isPug } from '../files/pug-names.ts';
import type { TypeChecker } from '../typecheck/checker.ts';
import { withTypeErrors } from '../typecheck/findings.ts';
import type { SiteIndex } from './site-index.ts';
import type { Diagnostic } from './types.ts';

/** A layout may be in every page. A check of the whole site goes through the others. */
const MOST_HOSTS = 3;

const CODE_FRAME = /^[> ] +\d+ \|/;
const CHAIN_OF_CALLS = /^ {2}in .+, called at /;
/** A quoted text, or a name with its dots and dashes. */
const WORD = /^(?:"[^"]*"|'[^']*'|[\p{ID_Continue}$@#.-][\p{ID_Continue}$-]*(?:[.:][\p{ID_Continue}$-]+)*)/u;

/** What `check` finds in one file, by the steps that compile that file. The cost does not grow with the site. */
export function findingsIn(file: string, index: SiteIndex): Finding[] {
  const check = (files: readonly string[]): Finding[] => {
    const [views, names] = [files.filter((one) => index.isView(one)), files.flatMap((one) => index.nameOf(one) ?? [])];
    return checkSome(index.site, views, names);
  };
  const own = check([file]);
  // A partial need not stand alone, and is judged in the files that hold it.
  const mayBePartial = isPug(file) && (!index.isView(file) || own.some(({ severity }) => severity === 'error'));
  const hosts = mayBePartial ? index.hostsOf(file).slice(0, MOST_HOSTS) : [];
  return (hosts.length > 0 ? check(hosts) : own).filter(({ filename }) => filename === file);
}

/** What `check --types` adds to that, or turns from a warning into an error. A failure of TypeScript has no file. */
export function typeFindingsIn(file: string, index: SiteIndex, checker: TypeChecker): Finding[] {
  const hosts = isPug(file) ? index.hostsOf(file).slice(0, MOST_HOSTS) : [];
  const { value: faults, error } = attempt(() => checker.check(index.site, [file, ...hosts]));
  if (error) return [ofError(error)];
  const all = withTypeErrors(findingsIn(file, index), faults);
  return all.filter(({ filename, code }) => filename === file && code === 'TYPE_MISMATCH');
}

/** Each once, in the order of the file. Where two lists have the same one, that of the earlier list stands. */
export function joined(...lists: (readonly Diagnostic[])[]): Diagnostic[] {
  const distinct = lists.flat().filter((one, index, all) => all.findIndex((other) => isSame(one, other)) === index);
  return distinct.sort(({ range: a }, { range: b }) => (a && b ? a.line - b.line || a.column - b.column : 0));
}

export function isSame(one: Diagnostic, other: Diagnostic): boolean {
  return one.message === other.message && isDeepStrictEqual(one.range, other.range);
}

/** A finding is worded for a terminal. An editor shows the place itself, and needs to know where the fault ends. */
export function diagnosticOf(finding: Finding, index: SiteIndex): Diagnostic {
  const { severity, code, filename: file, line, column, length, replacement } = finding;
  const paragraphs = finding.message.replace(`${file}:${line}:${column}: `, '').split('\n\n');
  const frame = paragraphs.findIndex((paragraph) => CODE_FRAME.test(paragraph));
  const message = paragraphs.splice(0, Math.max(1, frame)).join('\n\n');
  const fix = paragraphs.slice(Number(frame > 0)).filter((paragraph) => !CHAIN_OF_CALLS.test(paragraph));
  const said = { severity, code: code ?? undefined, message, fix: fix.join('\n\n') || undefined };
  if (file === null || line === null || column === null) return said;

  const rest =
    index
      .document(file)
      ?.file.text.split('\n')
      [line - 1]?.slice(column - 1) ?? '';
  const marked = length ?? (WORD.exec(rest)?.[0] ?? rest.trimEnd()).length;
  return { ...said, replacement, range: { file, line, column, length: Math.min(marked, rest.length) } };
}
