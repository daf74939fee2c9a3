import path from 'node:path';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';
import { writeAtomically } from '../files/atomic-write.ts';

/** Each file appears whole, in the order given. Nothing is removed: pages that are still open may need older assets. */
export function writeBuild(files: ReadonlyMap<string, Uint8Array>, folder: string): void {
  for (const [name, bytes] of files) {
    const file = path.resolve(folder, name);
    try {
      writeAtomically(file, bytes);
    } catch (cause) {
      throw new VengeanceError('NOT_BUILDABLE', {
        message: `${file} cannot be written: ${messageOf(cause)}.`,
        fix: 'Give `--out` a folder that you may write to.',
        cause,
      });
    }
  }
}
