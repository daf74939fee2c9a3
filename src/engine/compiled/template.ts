import { isPromise } from 'node:util/types';
import { type Generated, PARAMETERS } from '../../compiler/server/generate.ts';
import { type Mode, modeKey } from '../../compiler/server/mode.ts';
import type { Template } from '../../compiler/template.ts';
import { describe, messageOf, VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { runtime } from '../../render/runtime.ts';
import type { TemplateFunction } from '../../render/types.ts';

/** What a template's functions are given, besides the runtime. */
export interface Surroundings {
  readonly warn: (message: string) => void;
  /** The declarations of its shared fences. */
  readonly shared?: object;
  /** The imports of its server fences. */
  readonly server?: object | undefined;
}

/** A template with its functions: one for each output mode that has been asked for, shared by all pages. */
export class CompiledTemplate {
  readonly template: Template;
  /** The files that it is made of. */
  readonly files: readonly string[];
  readonly generate: (mode: Mode) => Generated;
  readonly #given: Surroundings;
  readonly #functions = new Map<string, TemplateFunction>();

  constructor(template: Template, files: Iterable<string>, generate: (mode: Mode) => Generated, given: Surroundings) {
    this.template = template;
    this.files = [...files];
    this.generate = generate;
    this.#given = given;
  }

  /** The same template, seeing these declarations of its shared fences. */
  sharing(shared: object): CompiledTemplate {
    return new CompiledTemplate(this.template, this.files, this.generate, { ...this.#given, shared });
  }

  in(mode: Mode): TemplateFunction {
    const key = modeKey(mode);
    const made = this.#functions.get(key) ?? this.#instantiate(mode);
    this.#functions.set(key, made);
    return made;
  }

  #instantiate(mode: Mode): TemplateFunction {
    try {
      const { code, positions } = this.generate(mode);
      return new Function(...PARAMETERS, 'v$printing', code)(
        runtime,
        positions,
        mode.live?.forRender,
        this.#given.shared,
        this.#given.server,
        promiseWatcher(positions, this.#given.warn),
      );
    } catch (cause) {
      if (cause instanceof VengeanceError) throw cause;
      throw new VengeanceError('JS_SYNTAX', {
        message: `The code of this template does not compile: ${messageOf(cause)}.`,
        fix: 'Look for a name that is declared twice, or markup that is nested very deeply.',
        at: this.template.start,
        cause,
      });
    }
  }
}

/** Hands on each value that is printed. It asks for no `then`, since reading a member may have an effect. */
function promiseWatcher(
  positions: readonly Position[],
  warn: Surroundings['warn'],
): (value: unknown, at: number) => unknown {
  return (value, at) => {
    if (typeof value !== 'object' || !isPromise(value)) return value;
    const fix = 'Await it in the route or in a `server` fence, or print it within `m.await(value=… let:value="name")`.';
    warn(describe({ message: 'This prints a promise, and not its value.', fix, at: positions[at] }));
    return value;
  };
}
