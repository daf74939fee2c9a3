import { byPosition, type Finding, ofError } from '../engine/check.ts';
import type { TypeFault } from './faults.ts';

/**
 * What plain `check` found, together with the type errors, each mistake once. Where both found it, the words of plain
 * `check` stand, and its warning becomes an error.
 */
export function withTypeErrors(plain: readonly Finding[], faults: readonly TypeFault[]): Finding[] {
  const confirmed = (finding: Finding): boolean => faults.some((fault) => isSameMistake(finding, fault));
  const added = faults.filter((fault) => !plain.some((finding) => isSameMistake(finding, fault)));
  return [
    ...plain.map((finding): Finding => {
      const isPromoted = finding.severity === 'warning' && confirmed(finding);
      return isPromoted ? { ...finding, severity: 'error', code: 'TYPE_MISMATCH' } : finding;
    }),
    ...added.map(({ error, length }) => ({ ...ofError(error), length })),
  ].sort(byPosition);
}

/** A warning on another subject, such as what reaches the browser, may well start at the same place as a type error. */
function isSameMistake(
  { severity, filename, line, column }: Finding,
  { at, length, isUnknownName }: TypeFault,
): boolean {
  if (filename !== at.file.filename || line !== at.line || column === null) return false;
  return isUnknownName
    ? at.column <= column && column < at.column + length
    : severity === 'error' && column === at.column;
}
