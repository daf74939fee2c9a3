import { identityKey } from '../identity-key.ts';
import { Binding } from './binding.ts';
import { type ModuleNode, reach } from './graph.ts';

/** Plans hold on to the modules that they were made for, old versions too. */
const MOST_GRAPHS = 200;

/** One binding for many graphs, so that after an edit only the modules that lead to it are planned again. */
export class KeptPlans {
  #binding = new Binding(contentsOf);
  #graphs = 0;

  binding(): Binding {
    if (++this.#graphs % MOST_GRAPHS === 0) this.#binding = new Binding(contentsOf);
    return this.#binding;
  }
}

/** A plan depends on the module and on all that it reaches. An edit to any of them compiles it to a new object. */
function contentsOf(node: ModuleNode): string {
  return reach([node])
    .map(({ module }) => identityKey(module))
    .join();
}
