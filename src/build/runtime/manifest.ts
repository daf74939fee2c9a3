import type { ErrorCode } from '../../diagnostics/catalogue/index.ts';
import type { Problem } from '../../diagnostics/error.ts';
import type { Asset, Encoding } from '../../express/asset-response.ts';
import type { ArgumentRules } from '../../render/call-site.ts';
import type { Runtime } from '../../render/runtime.ts';
import type { TemplateFunction } from '../../render/types.ts';
import type { Model } from '../../schema/model.ts';

// What `vengeance build` writes, and the runtime beside it reads. Both come from one version, so this is no format.

/** Code, which is written out as such. */
export interface Programs {
  readonly functions: readonly ((
    runtime: Runtime,
    positions: unknown,
    plan: unknown,
    shared: unknown,
  ) => TemplateFunction)[];
  /** For each module with shared fences: a function for each fence, which gives its exports. */
  readonly shared: readonly (() => readonly (() => Record<string, object>)[])[];
  readonly models: Readonly<Record<string, () => Model>>;
}

/** A long text, as indexes into `Manifest.chunks`. Pages that inline the same styles share them so. */
export type Text = readonly number[];

export interface Manifest {
  readonly assetBase: string | undefined;
  readonly chunks: readonly string[];
  /** Object graphs as `packed` writes them, each read when it is first needed. */
  readonly graphs: readonly string[];
  readonly modules: readonly BuiltModule[];
  /** Labels and keys, as `findView` reads them. */
  readonly viewFolders: readonly string[];
  readonly views: Readonly<Record<string, BuiltView>>;
  readonly modulePages: Readonly<Record<string, BuiltPage>>;
  readonly bundles: Readonly<Record<'css' | 'js', { readonly code: Text; readonly map?: Text; readonly hash: string }>>;
  /** By their path from the mount. */
  readonly assets: Readonly<Record<string, BuiltAsset>>;
}

export interface BuiltFunction {
  readonly code: number;
  /** Graphs. */
  readonly positions: number;
  readonly plan?: number;
  readonly shared?: number;
}

/** A module in one mode and variant. */
export interface BuiltModule {
  readonly argumentRules: Omit<ArgumentRules, 'taken' | 'picked'> & {
    readonly taken?: string[];
    readonly picked: string[];
  };
  readonly render: BuiltFunction;
  /** Only where some call may need it. */
  fallthrough?: BuiltFunction;
  readonly calls: BuiltCallee[];
}

export interface BuiltCall {
  readonly module: number;
  readonly isPlain: boolean;
  readonly keepsSlots: boolean;
}

/** A module of a namespace that does not suit the tag. That is an error only if it is picked. */
export interface BuiltError extends Pick<Problem, 'message'> {
  readonly code: ErrorCode;
}

export type BuiltCallee =
  BuiltCall | { readonly namespace: string; readonly choices: Record<string, BuiltCall | BuiltError> };

export type BuiltRun = { readonly view: BuiltFunction; readonly calls: BuiltCallee[] } | { readonly module: number };

export interface BuiltDelivery {
  readonly css: Text;
  readonly lateCss: Text;
  readonly js: Text;
  readonly cssHash: string | undefined;
  readonly jsHash: string | undefined;
}

export interface BuiltPage {
  readonly run: BuiltRun;
  readonly runPretty: BuiltRun;
  readonly lateHead: boolean;
  /** Each is absent where the page has no assets, or the options rule it out. */
  readonly inlined: BuiltDelivery | undefined;
  readonly linked: BuiltDelivery | undefined;
}

export interface BuiltView {
  readonly page: BuiltPage;
  readonly blocks: Readonly<Record<string, BuiltPage>>;
}

export interface BuiltAsset extends Omit<Asset, 'body'> {
  /** In Base64. */
  readonly bodies: Partial<Record<Encoding, string>>;
}
