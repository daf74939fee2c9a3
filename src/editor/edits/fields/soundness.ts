import { VengeanceError } from '../../../diagnostics/error.ts';
import { readDeclaration } from '../../../schema/declaration.ts';
import { link } from '../../../schema/link.ts';
import type { DataDocument } from '../data/document.ts';

/** What the engine would find wrong with a fence of fields. The models that it names are taken to accept anything. */
export function faultOf({ dataSource }: DataDocument): VengeanceError | undefined {
  try {
    const declaration = readDeclaration(dataSource);
    if (declaration.writtenDefaults.length === 0) return undefined;
    const anything = { ...readDeclaration({ ...dataSource, text: '' }), rule: {} };
    link(declaration, new Map(declaration.references.map(({ name }) => [name, anything])));
    return undefined;
  } catch (error) {
    if (error instanceof VengeanceError) return error;
    throw error;
  }
}
