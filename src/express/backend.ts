import type { App } from '../engine/options.ts';
import type { RenderTarget } from '../engine/render-methods.ts';
import type { Rendered, RenderInput } from '../render/page.ts';
import type { Asset, AssetRequest } from './asset-response.ts';
import type { Mount } from './mount.ts';
import type { Request, Response } from './types.ts';

/** Where a render comes from. */
export interface Caller {
  /** Absent where the middleware did not see the request. */
  readonly mount: Mount | undefined;
  /** The app, or sub-app, that renders. */
  readonly renderer: App | undefined;
  /** Its `views` setting. */
  readonly root: unknown;
}

/**
 * What the adapter for Express stands on: the live engine, or a built site. So that it can be part of a build, the
 * adapter needs nothing of Node.
 */
export interface Backend {
  render(target: RenderTarget, input: RenderInput, caller: Caller): Rendered;
  /** Undefined where the route has no answer. */
  asset(request: AssetRequest, app: App | undefined): Asset | undefined;
  /** For routes beyond the assets. Gives whether it has answered. */
  answer?(req: Request, res: Response): boolean;
  /** Told of each request that passes the middleware. */
  noteRequest?(app: App): void;
}
