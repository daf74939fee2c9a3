import type { Generated } from '../../compiler/server/generate.ts';
import { type Mode, modeKey } from '../../compiler/server/mode.ts';
import type { Template } from '../../compiler/template.ts';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { runtime } from '../../render/runtime.ts';
import type { TemplateFunction } from '../../render/types.ts';

/** A template with its functions: one for each output mode that has been asked for, shared by all pages. */
export class CompiledTemplate {
  readonly template: Template;
  /** The files that it is made of. */
  readonly files: readonly string[];
  readonly generate: (mode: Mode) => Generated;
  readonly #shared: object | undefined;
  readonly #functions = new Map<string, TemplateFunction>();

  constructor(template: Template, files: Iterable<string>, generate: (mode: Mode) => Generated, shared?: object) {
    this.template = template;
    this.files = [...files];
    this.generate = generate;
    this.#shared = shared;
  }

  /** The same template, seeing these declarations of its shared fences. */
  sharing(shared: object): CompiledTemplate {
    return new CompiledTemplate(this.template, this.files, this.generate, shared);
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
      return new Function('v$runtime', 'v$positions', 'v$plan', 'v$shared', code)(
        runtime,
        positions,
        mode.live?.forRender,
        this.#shared,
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
