import type { InstanceCode } from '../../modules/instance-code.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { shortHash } from '../hash.ts';
import type { ResultCache } from '../result-cache.ts';
import type { AssetOwner, ScriptOptions } from '../types.ts';
import type { CompiledScripts } from './compile.ts';
import type { ScriptUnit } from './unit.ts';

/** What a bundle holds of a module with binding. */
export interface InstanceEntry {
  readonly key: string;
  /** There is one signature for each way that the bundle's pages call the module. */
  readonly signatures: readonly string[];
  readonly hasImports: boolean;
}

export function fenceSpecifier({ start }: ScriptFence): string {
  return `vengeance:fence/${start.line}`;
}

export function instanceUnit(
  { id, label }: Pick<AssetOwner, 'id' | 'label'>,
  instance: InstanceCode,
  folder: string,
): ScriptUnit {
  return {
    key: `${id}#instance`,
    label,
    code: instance.code(instance.placeholder),
    loader: instance.language,
    folder,
    source: instance.source,
  };
}

/** A module's scripts with its browser function complete. The sites import nothing, and so need no second check. */
export function withSites(
  scripts: CompiledScripts | undefined,
  owner: Pick<AssetOwner, 'id' | 'label'> & { readonly scriptOptions: ScriptOptions; readonly results: ResultCache },
  instance: InstanceCode,
  { sites, signatures }: { readonly sites: string; readonly signatures: readonly string[] },
): CompiledScripts {
  const [first] = scripts?.units.values() ?? [];
  const written = instanceUnit(owner, instance, first?.folder ?? process.cwd());
  // The unit that was checked has had its `new URL` expressions rewritten.
  const checked = scripts?.units.get(written.key) ?? written;
  const unit = { ...checked, code: checked.code.replace(instance.placeholder, () => sites) };
  const base = scripts ?? {
    id: owner.id,
    hash: '',
    fences: [],
    shared: [],
    imports: new Map(),
    installFolder: undefined,
    packagesHash: '',
    packageFolders: [],
    stylesheets: [],
    namesProcess: false,
    options: owner.scriptOptions,
    results: owner.results,
    styles: [],
    staticFiles: [],
  };
  return {
    ...base,
    units: new Map(scripts?.units).set(unit.key, unit),
    hash: shortHash([base.hash, ...signatures].join()),
    covers: [...(base.fences.length > 0 ? [base.hash] : []), ...signatures],
    instance: { key: unit.key, signatures, hasImports: instance.hasImports },
  };
}
