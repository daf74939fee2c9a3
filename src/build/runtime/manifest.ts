import type { Language, LinkedChunk, NeedsComment, StreamScript } from '../../engine/assets/tags.ts';
import type { Asset, Encoding } from '../../express/asset-response.ts';
import type { EmailStyles, Inliner } from '../../render/email.ts';
import type { PlannedEntry, PlannedModule } from '../../render/linker.ts';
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
    server: unknown,
  ) => TemplateFunction)[];
  /** For each module with shared fences: a function for each fence, which gives its exports. */
  readonly shared: readonly (() => readonly (() => Record<string, object>)[])[];
  /** For each module with server fences: their imports. */
  readonly servers: readonly object[];
  readonly models: Readonly<Record<string, () => Model>>;
  /** Only where the site has a mail. */
  readonly inliner?: () => Inliner;
}

/** A long text, as indexes into `Manifest.chunks`. Pages that inline the same styles share them so. */
export type Text = readonly number[];

export interface Manifest {
  readonly assetBase: string | undefined;
  /** The option, as text, since JSON has no `Infinity`. */
  readonly renderTimeout: string;
  /** Only where a page may stream. */
  readonly streamScript: (StreamScript & { readonly isInlined: boolean }) | undefined;
  readonly chunks: readonly string[];
  /** Object graphs as `packed` writes them, each read when it is first needed. */
  readonly graphs: readonly string[];
  /** The link plan of the whole site. */
  readonly modules: readonly PlannedModule<BuiltFunction>[];
  /** Labels and keys, as `findView` reads them. */
  readonly viewFolders: readonly string[];
  readonly views: Readonly<Record<string, BuiltView>>;
  readonly modulePages: Readonly<Record<string, BuiltPage>>;
  /** By their path from the mount. */
  readonly bundles: Readonly<Record<string, { readonly code: Text; readonly map?: Text; readonly hash: string }>>;
  /** What the routes answer, by the same paths. */
  readonly assets: Readonly<Record<string, BuiltAsset>>;
}

export interface BuiltFunction {
  readonly code: number;
  /** Graphs. */
  readonly positions: number;
  readonly plan?: number;
  /** The shape of a module's Attributes, if they have a private field. */
  readonly privateShape?: number;
  readonly shared?: number;
  readonly server?: number;
}

export type BuiltDelivery = readonly (
  | { readonly language: Language; readonly code: Text }
  | { readonly language: Language; readonly path: string; readonly hash: string }
  | LinkedChunk
  | NeedsComment
)[];

export interface BuiltPage {
  readonly entry: PlannedEntry<BuiltFunction>;
  readonly prettyEntry: PlannedEntry<BuiltFunction>;
  readonly hasLateHead: boolean;
  readonly hasFrames: boolean;
  readonly mayWait: boolean;
  readonly email:
    | (Omit<EmailStyles, 'forAttributes' | 'forHead'> & Record<'forAttributes' | 'forHead', Text>)
    | undefined;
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
