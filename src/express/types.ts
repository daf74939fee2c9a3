import type { IncomingMessage, ServerResponse } from 'node:http';
import type { App } from '../engine/options.ts';
import type { ArgumentsParameters, BlockName, ModuleName, SomeLocals, ViewName } from '../engine/project-types.ts';

// What we use of Express, so that our types need none of its own.

export type Next = (error?: unknown) => void;

export interface Request extends IncomingMessage {
  app?: App;
  baseUrl?: string;
  res?: Response | undefined;
  /** The `next` of the route that is running. */
  next?: Next | undefined;
}

/** What the middleware adds to each response. */
export interface FragmentMethods {
  /**
   * Sends one module's HTML.
   *
   * @example
   * res.status(201).renderModule('contacts.row', { contact });
   */
  renderModule<Name extends string>(name: ModuleName<Name>, ...args: ArgumentsParameters<Name>): void;
  /**
   * Runs a view, and sends the HTML of one named block.
   *
   * @example
   * res.renderBlock('contacts/list', 'rows', { contacts });
   */
  renderBlock<View extends string, Block extends string>(
    view: ViewName<View>,
    block: BlockName<View, Block>,
    locals?: SomeLocals<View>,
  ): void;
  /**
   * Sends a view's page at once, and then the content of each `m.await` that has a fallback, as it becomes ready.
   *
   * @example
   * res.renderStream('dashboard', { stats: loadStats() });
   */
  renderStream<View extends string>(view: ViewName<View>, locals?: SomeLocals<View>): void;
}

export interface Response extends ServerResponse, Partial<FragmentMethods> {
  app?: App;
  locals?: object;
  render?(view: string, locals?: object, callback?: never): unknown;
  send?(body: string): unknown;
  /** The package `compression` adds it. */
  flush?(): void;
}

declare global {
  namespace Express {
    interface Response extends FragmentMethods {}
  }
}
