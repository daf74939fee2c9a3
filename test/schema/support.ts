import { VengeanceError } from '../../src/diagnostics/error.ts';
import { sourceFile } from '../../src/diagnostics/position.ts';
import { type ArgumentChecker, argumentChecker } from '../../src/schema/arguments.ts';
import type { DataSource } from '../../src/schema/data.ts';
import { type Declaration, type Models, readDeclaration } from '../../src/schema/declaration.ts';
import { compileModel, type Model } from '../../src/schema/model.ts';

/** The line of the `.md` file on which a fence's text starts. */
export const FIRST_LINE = 3;

export function fence(text: string, language: 'yaml' | 'json' = 'yaml'): DataSource {
  const file = sourceFile('Thing.md', `## Model\n\`\`\`${language}\n${text}\n\`\`\`\n`);
  return { text: `${text}\n`, language, start: { file, line: FIRST_LINE, column: 1 } };
}

export function declare(text: string): Declaration {
  return readDeclaration(fence(text));
}

export function declareAll(texts: Record<string, string>): Models {
  return new Map(Object.entries(texts).map(([name, text]) => [name, declare(text)]));
}

/** The model `t.Thing`. */
export function model(text: string, others: Record<string, string> = {}): Model {
  return compileModel('t.Thing', declare(text), declareAll(others));
}

export function checker(text: string, others: Record<string, string> = {}, defaults = {}): ArgumentChecker {
  return argumentChecker(declare(text), declareAll(others), defaults);
}

export function errorOf(action: () => unknown): VengeanceError {
  try {
    action();
  } catch (error) {
    if (error instanceof VengeanceError) return error;
    throw error;
  }
  throw new Error('Nothing was thrown.');
}
