import type { Field } from '../../../protocol/module.ts';

/** What bears on an extraction from outside the template's own text. */
export interface ExtractionContext {
  /** The Pug of the files that it extends or includes. Left out for a partial, where any name may be its includer's. */
  readonly related?: readonly string[] | undefined;
  /** What the module's script fences declare. */
  readonly scriptNames?: readonly string[] | undefined;
  /** The module's Attributes, whose types the new module takes over. */
  readonly fields?: readonly Field[] | undefined;
}
