import type { FlowNode } from '../../flow/graph.ts';
import type { Shape } from '../../flow/shape.ts';
import type { ServerDeclaration } from '../loader/fences.ts';
import { CONSTANT, type Liveness } from './liveness.ts';
import type { Substitute } from './site.ts';

/** What a name in a template means. */
export interface Variable {
  /**
   * `server`: only the server has it. `unknown`: a local, or else a global. `common`: both sides have it by that name.
   * `state`: `$` and `$store`. `live`: the browser computes it. `browser`: only the browser has it.
   */
  readonly side: 'server' | 'unknown' | 'common' | 'state' | 'live' | 'browser';
  readonly liveness: Liveness;
  readonly flowNode?: FlowNode;
  readonly substitute?: Substitute;
  /** For `attributes` and its kin, whose live members the browser has one by one. */
  member?(key: string): { readonly substitute: Substitute; readonly flowNode: FlowNode };
  /** The fields of its value, if that is an object which the template writes out. */
  readonly shape?: Shape | undefined;
  /** For a derived value, the server's variable that says whether it may be falsy, and truthy. */
  readonly truthiness?: string;
  /** Server code that says the same of a member of `$` which only its caller can change. */
  truthinessOf?(key: string): string | undefined;
  /** Set where a server fence declares it. */
  readonly declaration?: ServerDeclaration;
  /** The region that declares it. */
  readonly region?: object | undefined;
}

export const SERVER: Variable = { side: 'server', liveness: CONSTANT };

/** The names that are in force at one point of a template. */
export class Scope {
  readonly #own = new Map<string, Variable>();
  readonly #outer: (name: string) => Variable;

  /** By the code of a method such as `$.user.gravatar`, the names of its object's live fields. Inner scopes add to it. */
  readonly constantMethods: Map<string, readonly string[]>;

  constructor(outer: (name: string) => Variable, constantMethods: Scope['constantMethods']) {
    this.#outer = outer;
    this.constantMethods = constantMethods;
  }

  get(name: string): Variable {
    return this.#own.get(name) ?? this.#outer(name);
  }

  declare(name: string, variable: Variable): this {
    this.#own.set(name, variable);
    return this;
  }

  inner(): Scope {
    return new Scope((name) => this.get(name), this.constantMethods);
  }
}
