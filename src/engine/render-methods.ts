// The methods that render, written once for the engine and for builds. So this file needs nothing of Node.

import type { Rendered } from '../render/page.ts';
import type { Arguments, Locals } from '../render/types.ts';
import { localsOf, named, refuseCallback } from './arguments.ts';

/** A view, one of its blocks, or a module alone. */
export type RenderTarget =
  { readonly view: string; readonly block?: string } | { readonly module: string; readonly args: Arguments };

export interface RenderMethods {
  /**
   * Renders a view: a path, or a name in the views folders. Assets are linked if `assetBase` is set, else inlined.
   *
   * @example
   * const html = views.renderFile('mail/welcome', { user });
   */
  renderFile(view: string, locals?: object): string;
  /**
   * Renders one module.
   *
   * @example
   * views.renderModule('shop.card', { product });
   */
  renderModule(name: string, args?: object, locals?: object): string;
  /**
   * Runs a view, and gives the HTML of one named block.
   *
   * @example
   * views.renderBlock('orders', 'rows', { orders });
   */
  renderBlock(view: string, block: string, locals?: object): string;
}

/** @internal */
export function renderMethods(render: (target: RenderTarget, locals: Locals) => Rendered): RenderMethods {
  return {
    renderFile(view: string, locals?: object, callback?: unknown) {
      refuseCallback(callback);
      return render({ view: named('view', view) }, localsOf(locals)).html;
    },
    renderModule: (name, args, locals) => render(moduleTarget(name, args), localsOf(locals)).html,
    renderBlock: (view, block, locals) => render(blockTarget(view, block), localsOf(locals)).html,
  };
}

/** @internal */
export function moduleTarget(name: unknown, args: unknown): RenderTarget {
  return { module: named('module', name), args: localsOf(args, 'args') };
}

/** @internal */
export function blockTarget(view: unknown, block: unknown): { view: string; block: string } {
  return { view: named('view', view), block: named('block', block) };
}

/** @internal */
export function argumentsOf(target: RenderTarget): Arguments | undefined {
  return 'args' in target ? target.args : undefined;
}
