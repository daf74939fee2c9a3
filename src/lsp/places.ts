import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Location, Position, Range, TextDocuments } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { bomOf } from '../editor/edits/text/endings.ts';
import { isInside } from '../files/paths.ts';
import { realPathSoFar } from '../files/real-path.ts';
import type { Caret, TextRange } from '../language/types.ts';

/** Undefined for what is no file, such as an untitled buffer or an old version from git. */
export function fileOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** Translates between the service's files and positions and the client's. */
export class Places {
  /** The folders that the user has opened, as the client spells them. */
  folders: readonly string[] = [];
  readonly #documents: TextDocuments<TextDocument>;

  constructor(documents: TextDocuments<TextDocument>) {
    this.#documents = documents;
  }

  /** As the client spells it, which may be through a link. Under another name it would open the file a second time. */
  uriOf(file: string): string {
    const real = realPathSoFar(file);
    const open = this.#documents.keys().find((uri) => realPathSoFar(fileOf(uri) ?? '') === real);
    const folder = this.folders.find((one) => isInside(realPathSoFar(one), real));
    return open ?? pathToFileURL(folder ? path.join(folder, path.relative(realPathSoFar(folder), real)) : file).href;
  }

  caretOf(uri: string, { line, character }: Position): Caret {
    return { line: line + 1, column: character + 1 - this.#bomWidth(uri, line) };
  }

  rangeOf(uri: string, { line, column, length }: Omit<TextRange, 'file'>): Range {
    return {
      start: this.positionOf(uri, { line, column }),
      end: this.positionOf(uri, { line, column: column + length }),
    };
  }

  positionOf(uri: string, { line, column }: Caret): Position {
    return { line: line - 1, character: Math.max(0, column - 1) + this.#bomWidth(uri, line - 1) };
  }

  locationOf(range: TextRange): Location {
    const uri = this.uriOf(range.file);
    return { uri, range: this.rangeOf(uri, range) };
  }

  /** Most editors keep a BOM out of the text that they send. One that does not counts it as a character. */
  #bomWidth(uri: string, line: number): number {
    return line === 0 ? bomOf(this.#documents.get(uri)?.getText() ?? '').length : 0;
  }
}
