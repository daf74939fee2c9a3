// The methods that render, written once for the engine and for builds. So this file needs nothing of Node.

import { frameIdsIn, OF_EXPRESS } from '../render/frames.ts';
import { byteStream } from '../render/loading/byte-stream.ts';
import type { Rendered, RenderInput } from '../render/page.ts';
import type { Arguments } from '../render/types.ts';
import { localsOf, named, refuseCallback } from './arguments.ts';
import type {
  ArgumentsParameters,
  BlockName,
  LocalsParameters,
  ModuleName,
  SomeLocals,
  ViewName,
} from './project-types.ts';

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
  renderFile<View extends string>(view: ViewName<View>, ...locals: LocalsParameters<View>): string;
  /**
   * Renders one module.
   *
   * @example
   * views.renderModule('shop.card', { product });
   */
  renderModule<Name extends string>(
    name: ModuleName<Name>,
    ...rest: ArgumentsParameters<Name, [locals?: object]>
  ): string;
  /**
   * Runs a view, and gives the HTML of one named block.
   *
   * @example
   * views.renderBlock('orders', 'rows', { orders });
   */
  renderBlock<View extends string, Block extends string>(
    view: ViewName<View>,
    block: BlockName<View, Block>,
    locals?: SomeLocals<View>,
  ): string;
  /**
   * As `renderFile`, and waits for server fences and `m.await`.
   *
   * @example
   * const html = await views.renderFileAsync('dashboard', { user });
   */
  renderFileAsync<View extends string>(view: ViewName<View>, ...locals: LocalsParameters<View>): Promise<string>;
  /** As `renderModule`, and waits. */
  renderModuleAsync<Name extends string>(
    name: ModuleName<Name>,
    ...rest: ArgumentsParameters<Name, [locals?: object]>
  ): Promise<string>;
  /** As `renderBlock`, and waits. */
  renderBlockAsync<View extends string, Block extends string>(
    view: ViewName<View>,
    block: BlockName<View, Block>,
    locals?: SomeLocals<View>,
  ): Promise<string>;
  /**
   * Gives a view's page at once, and then the content of each `m.await` that has a fallback, as it becomes ready.
   *
   * @example
   * new Response(views.renderStream('dashboard', { user }), { headers: { 'Content-Type': 'text/html; charset=utf-8' } });
   */
  renderStream<View extends string>(
    view: ViewName<View>,
    ...locals: LocalsParameters<View>
  ): ReadableStream<Uint8Array>;
}

/** @internal */
export function renderMethods(render: (target: RenderTarget, input: RenderInput) => Rendered): RenderMethods {
  const html = (target: RenderTarget, locals: unknown): string =>
    render(target, inputOf(locals, argumentsOf(target))).html;
  const awaited = (target: RenderTarget, locals: unknown): string | Promise<string> =>
    htmlOf(render(target, { ...inputOf(locals, argumentsOf(target)), waits: 'whole' }));
  return {
    renderFile(view: string, locals?: object, callback?: unknown) {
      refuseCallback(callback);
      return html({ view: named('view', view) }, locals);
    },
    renderModule: (name, args, locals) => html(moduleTarget(name, args), locals),
    renderBlock: (view, block, locals) => html(blockTarget(view, block), locals),
    renderFileAsync: async (view: string, locals?: object) => awaited({ view: named('view', view) }, locals),
    renderModuleAsync: async (name, args, locals) => awaited(moduleTarget(name, args), locals),
    renderBlockAsync: async (view, block, locals) => awaited(blockTarget(view, block), locals),
    renderStream(view: string, locals?: object) {
      const rendered = render({ view: named('view', view) }, { ...inputOf(locals), waits: 'stream' });
      return byteStream(rendered.pending ?? rendered.html);
    },
  };
}

/**
 * The result of a render that waits for its whole page.
 * @internal
 */
export function htmlOf({ html, pending }: Rendered): string | Promise<string> {
  return pending ? pending.next() : html;
}

/**
 * A method knows no request, so its caller hands on the header that asks for frames, as the local `$frame`.
 * @internal
 */
export function inputOf(given: unknown, args?: Arguments, twin?: string): RenderInput {
  const locals = localsOf(given);
  const isAsked = locals.$frame !== undefined && !(OF_EXPRESS in locals);
  return { locals, args, frames: isAsked ? frameIdsIn(locals.$frame) : undefined, twin };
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
