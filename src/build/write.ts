import fs from 'node:fs';
import path from 'node:path';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';

/** Each file appears whole, in the order given. Nothing is removed: pages that are still open may need older assets. */
export function writeBuild(files: ReadonlyMap<string, Uint8Array>, folder: string): void {
  for (const [name, bytes] of files) {
    const file = path.resolve(folder, name);
    const draft = `${file}.${process.pid}.tmp`;
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(draft, bytes);
      fs.renameSync(draft, file);
    } catch (cause) {
      if (fs.existsSync(draft)) fs.rmSync(draft);
      throw new VengeanceError('NOT_BUILDABLE', {
        message: `${file} cannot be written: ${messageOf(cause)}.`,
        fix: 'Give `--out` a folder that you may write to.',
        cause,
      });
    }
  }
}
