import type { ErrorCode } from '../diagnostics/catalogue/index.ts';
import { describe, VengeanceError } from '../diagnostics/error.ts';
import { distinctErrors, headlineOf } from '../diagnostics/headline.ts';
import type { Warning } from '../diagnostics/warning.ts';
import { disk } from '../files/disk.ts';
import { heavyScriptWarning } from './assets/heavy-script.ts';
import type { Context } from './context.ts';
import { fileWarnings, warningsOfBroken } from './file-warnings.ts';
import { type FileSurvey, survey, surveyName, surveyView } from './prepare.ts';
import type { Site } from './site.ts';
import { warningsAbout } from './warnings.ts';

/** An error or a warning as plain data. The position is `null` where no file is at fault. */
export interface Finding {
  readonly severity: 'error' | 'warning';
  readonly code: ErrorCode | null;
  readonly filename: string | null;
  readonly line: number | null;
  readonly column: number | null;
  /** All of it, with position, code frame and fix. */
  readonly message: string;
  /** How many characters are at fault, where that is known. */
  readonly length?: number | undefined;
  /** What those characters were probably meant to be. */
  readonly replacement?: string | undefined;
}

export interface Report {
  readonly views: number;
  readonly modules: number;
  readonly models: number;
  /** In the order of their positions, each once. */
  readonly problems: readonly Finding[];
}

export interface CheckRequest {
  /** Whether the user named the views folders. A package of modules has none, and names none. */
  readonly namesViews: boolean;
  onStep(step: string): void;
}

/** Compiles a whole site, and gives all that is wrong with it. The engine must be in dev, and may have been used before. */
export async function check(site: Site, { namesViews, onStep }: CheckRequest): Promise<Report> {
  const { around, findings } = examiner(site);
  const { errors, ...counts } = await survey(site, { onStep, around });
  const isEmpty = errors.length === 0 && Object.values(counts).every((count) => count === 0);
  const ofSize = heavyScriptWarning(site).map((text) => ofWarning(text));
  const problems = [...checkFolders(site.context, namesViews, isEmpty), ...findings(errors), ...ofSize];
  return { ...counts, problems: problems.sort(byPosition) };
}

/** Some of the steps of `check`: what is wrong with these views and names, and with all that they reach. */
export function checkSome(site: Site, views: readonly string[], names: readonly string[]): Finding[] {
  const { around, findings } = examiner(site);
  const surveys = [
    ...views.map((file) => around(() => surveyView(file, site))),
    ...names.map((name) => around(() => surveyName(name, site))),
  ];
  return findings(distinctErrors(surveys.flatMap(({ errors }) => errors))).sort(byPosition);
}

interface Examiner {
  /** Runs one step of a survey, and gathers its warnings. */
  around(step: () => FileSurvey): FileSurvey;
  /** These errors, and the warnings so far. */
  findings(errors: readonly VengeanceError[]): Finding[];
}

function examiner(site: Site): Examiner {
  const warnings = site.context.keptWarnings();
  const ofCalls: string[] = [];
  const ofFiles = new Map<string, Warning>();
  return {
    around: (step) =>
      warnings.during(() => {
        const found = step();
        ofCalls.push(...warningsAbout(found.edges, found.module ? [found.module] : [], site));
        const { linked, broken } = found;
        for (const warning of linked ? fileWarnings(linked, site) : broken ? warningsOfBroken(broken, site) : [])
          ofFiles.set(describe(warning), warning);
        return found;
      }),
    findings(errors) {
      const said = new Set(errors.map(({ message }) => headlineOf(message)));
      // A Sass partial warns once for each module that uses it, and some warnings only quote an error.
      const isNew = (text: string): boolean =>
        !text.split('\n', 2).some((line) => said.has(line)) && !!said.add(headlineOf(text));
      const texts = [...warnings.all, ...ofCalls, ...ofFiles.keys()].filter(isNew);
      return withoutEchoes(
        errors.map(ofError),
        texts.map((text) => ofWarning(text, ofFiles.get(text))),
        ofFiles,
      );
    },
  };
}

/** A misspelt name may be the cause of an error at the same place. Then the error stands, and tells what was meant. */
function withoutEchoes(errors: Finding[], warnings: Finding[], typos: ReadonlyMap<string, Warning>): Finding[] {
  const isEcho = (warning: Finding, error: Finding): boolean =>
    typos.has(warning.message) && byPosition(warning, error) === 0;
  return [
    ...errors.map((error) => {
      const { length, replacement } = warnings.find((warning) => isEcho(warning, error)) ?? {};
      if (!replacement) return error;
      return { ...error, length, replacement, message: `${error.message}\n\nDid you mean \`${replacement}\`?` };
    }),
    ...warnings.filter((warning) => !errors.some((error) => isEcho(warning, error))),
  ];
}

/** A mistyped folder must not pass for a sound site. */
function checkFolders({ parse, settings, roots }: Context, namesViews: boolean, isEmpty: boolean): Finding[] {
  if (roots.failure) return [];
  const isMissing = (folder: string): boolean => disk.kind(folder) !== 'folder';
  const fix =
    'Run the command in the folder that the app starts in, or correct `--views`, `--modules` or the config file.';
  const refusal = (message: string): Finding[] => [ofError(new VengeanceError('FOLDER_NOT_FOUND', { message, fix }))];
  const { viewFolders } = parse;
  if (namesViews && viewFolders.every(isMissing))
    return refusal(`There is no views folder ${viewFolders.join(' or ')}.`);
  if (isEmpty) return refusal(`There is no view or module in ${[...viewFolders, ...roots.get()].join(', ')}.`);

  const named = [...(namesViews ? viewFolders : []), ...(settings.modules ? roots.get() : [])];
  return named.filter(isMissing).map((folder) => ofWarning(`There is no folder ${folder}.`));
}

export function ofError({ code, filename, line, column, message }: VengeanceError): Finding {
  return { severity: 'error', code, filename: filename ?? null, line: line ?? null, column: column ?? null, message };
}

/** A warning is text, which starts with its position if it has one. */
function ofWarning(message: string, { length, replacement }: Partial<Warning> = {}): Finding {
  const [, filename, line, column] = /^(.+?):(\d+):(\d+): /.exec(message) ?? [];
  const at = filename ? { filename, line: Number(line), column: Number(column) } : NOWHERE;
  return { severity: 'warning', code: null, ...at, message, length, replacement };
}

const NOWHERE = { filename: null, line: null, column: null };

export function byPosition(a: Finding, b: Finding): number {
  if (a.filename !== b.filename) return (a.filename ?? '') < (b.filename ?? '') ? -1 : 1;
  return Number(a.line) - Number(b.line) || Number(a.column) - Number(b.column);
}
