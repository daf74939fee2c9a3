import { exportsSource } from '../assets/scripts/bundle.ts';
import { PARAMETERS } from '../compiler/server/generate.ts';
import type { Mode } from '../compiler/server/mode.ts';
import type { VengeanceError } from '../diagnostics/error.ts';
import { headlineOf } from '../diagnostics/headline.ts';
import type { Position } from '../diagnostics/position.ts';
import type { CompiledModule } from '../engine/compiled/module.ts';
import type { CompiledTemplate } from '../engine/compiled/template.ts';
import { factsOf } from '../engine/link/binding.ts';
import type { PlanOutput } from '../engine/link/planner.ts';
import type { PlannedChoice } from '../render/linker.ts';
import type { LivePlan } from '../render/live/plan.ts';
import type { FileNames } from './file-names.ts';
import { packed } from './pack.ts';
import type { BuiltFunction } from './runtime/manifest.ts';
import type { ImportWriter } from './server-imports.ts';
import type { FunctionSource } from './strict.ts';
import { Table } from './tables.ts';

/** Writes down each template's function as text, and what it is given as data, for the link plan of a build. */
export class FunctionWriter implements PlanOutput<BuiltFunction> {
  readonly functions: FunctionSource[] = [];
  readonly graphs = new Table();
  /** The code of each module's shared fences. */
  readonly shared: string[] = [];
  readonly #codes = new Table();
  readonly #sharedOf = new Map<CompiledModule, number>();
  readonly #names: FileNames;
  readonly #imports: ImportWriter;

  constructor(names: FileNames, imports: ImportWriter) {
    this.#imports = imports;
    this.#names = names;
  }

  /** Only the first line is kept, as the code frame would be source. */
  readonly storedError = ({ code, message }: VengeanceError): PlannedChoice => ({
    code,
    message: this.#names.within(headlineOf(message)),
  });

  readonly storedPosition = ({ file, line, column }: Position): Position => ({
    file: { filename: this.#names.of(file.filename), text: '' },
    line,
    column,
  });

  codeOf(template: CompiledTemplate, mode: Mode, module?: CompiledModule): BuiltFunction {
    const { code: body, positions } = template.generate(mode);
    const { filename } = template.template.start.file;
    // A view's own path is in its code, as the value of `filename`.
    const portable = body.replaceAll(JSON.stringify(filename), () => JSON.stringify(this.#names.of(filename)));
    const code = this.#codes.add(portable);
    this.functions[code] ??= {
      code: `function (${PARAMETERS}) {\n${portable}\n}`,
      at: template.template.start,
    };
    const shape = module && factsOf(module).shape;
    return {
      code,
      positions: this.#graph(positions),
      ...(mode.live && { plan: this.#graph(forRender(mode.live.forRender as LivePlan)) }),
      ...(shape?.hasPrivate && { privateShape: this.#graph(shape) }),
      ...(module?.scripts?.shared.length && { shared: this.#sharedFences(module) }),
      ...(module?.server && { server: this.#imports.add(module, module.server) }),
    };
  }

  #graph(root: object): number {
    return this.graphs.add(packed(root, (filename) => this.#names.of(filename)));
  }

  #sharedFences(module: CompiledModule): number {
    const { scripts } = module;
    const index =
      this.#sharedOf.get(module) ?? this.shared.push(scripts ? exportsSource(scripts, scripts.shared, true) : '') - 1;
    this.#sharedOf.set(module, index);
    return index;
  }
}

/** A site also holds its trees, which only the emitters read. */
function forRender(plan: LivePlan): LivePlan {
  const sites = plan.sites.map(({ guards, serverExpressions, contents, argumentGuards, branchGuards }) => ({
    argumentGuards,
    guards,
    serverExpressions,
    contents,
    branchGuards,
  }));
  return { ...plan, sites: sites as LivePlan['sites'] };
}
