import { dialectOf, type Mode } from '../../compiler/server/mode.ts';
import type { ModuleNode } from './graph.ts';

export interface Modes {
  readonly view: Mode;
  readonly modules: Mode;
}

export interface Doctypes {
  /** Pug's `doctype` option. */
  readonly option: string | undefined;
  /** What the view writes. A bare `doctype` is the empty string. */
  readonly written: string | undefined;
}

/** A view starts as Pug would start it, unless a layout module brings its doctype. Modules follow the page. */
export function modesOf({ option, written }: Doctypes, reached: readonly ModuleNode[], pretty: string): Modes {
  const ofLayout = reached.map(({ module }) => module.code.template.analysis.doctype).find((own) => own !== undefined);
  const ofPage = (written ?? ofLayout) || option || 'html';
  const startsAs = written === undefined && ofLayout !== undefined ? ofPage : option;
  return {
    view: { pretty, dialect: startsAs ? dialectOf(startsAs) : 'xhtml', doctype: option },
    modules: { pretty, dialect: dialectOf(ofPage), doctype: written === undefined ? option : undefined },
  };
}

/** One level of indentation, for a value of Pug's `pretty`. */
export function indentationOf(pretty: unknown): string {
  if (!pretty) return '';
  return typeof pretty === 'string' ? pretty : '  ';
}
