import type { Excerpt } from '../diagnostics/position.ts';
import type { ScriptFence } from './module-file.ts';

/** The code that runs for each instance of a module with binding. The compiler writes it, and `assets/` bundles it. */
export interface InstanceCode {
  /** For each plain or shared fence, code to append to it, which exports the variables that this module uses. */
  readonly tails: ReadonlyMap<ScriptFence, string>;
  /** The setup fences, each on its own lines of the file. */
  readonly source: Excerpt;
  readonly language: 'js' | 'ts';
  /** Whether loading it runs code of the user's, which must then wait for the first instance. */
  readonly hasImports: boolean;
  /**
   * Holds the place of the sites while the rest is checked. It names each import that they may use, since TypeScript's
   * loader drops an unused one.
   */
  readonly placeholder: string;
  /** An ES module, whose default export is the function. `sites` is the code of an object. */
  code(sites: string): string;
}
