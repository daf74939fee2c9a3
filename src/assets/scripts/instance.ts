import type { Excerpt } from '../../diagnostics/position.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { shortHash } from '../hash.ts';
import type { AssetOwner } from '../types.ts';
import type { CompiledScripts } from './compile.ts';
import type { ScriptUnit } from './unit.ts';

/** A module's browser function, as the compiler writes it. */
export interface InstanceCode {
  /** For the end of the fences that it imports. */
  readonly tails: ReadonlyMap<ScriptFence, string>;
  /** What the user wrote of it. */
  readonly source: Excerpt;
  readonly language: 'js' | 'ts';
  readonly hasImports: boolean;
  code(sites: string): string;
}

/** What a bundle holds of a module with binding. */
export interface InstanceEntry {
  readonly key: string;
  /** Of each way that the bundle's pages call it. */
  readonly signatures: readonly string[];
  readonly hasImports: boolean;
}

export function fenceSpecifier({ start }: ScriptFence): string {
  return `vengeance:fence/${start.line}`;
}

export function instanceUnit(
  { id, label }: Pick<AssetOwner, 'id' | 'label'>,
  instance: InstanceCode,
  sites: string,
  folder: string,
): ScriptUnit {
  return {
    key: `${id}#instance`,
    label,
    code: instance.code(sites),
    loader: instance.language,
    folder,
    source: instance.source,
  };
}

/** A module's scripts with its browser function complete. The sites import nothing, and so need no second check. */
export function withSites(
  scripts: CompiledScripts | undefined,
  owner: Pick<AssetOwner, 'id' | 'label'>,
  instance: InstanceCode,
  { sites, signatures }: { readonly sites: string; readonly signatures: readonly string[] },
): CompiledScripts {
  const [checked] = scripts?.units.values() ?? [];
  const unit = instanceUnit(owner, instance, sites, checked?.folder ?? process.cwd());
  const base = scripts ?? {
    id: owner.id,
    hash: '',
    fences: [],
    shared: [],
    imports: new Map(),
    installFolder: undefined,
    packagesHash: '',
  };
  return {
    ...base,
    units: new Map(scripts?.units).set(unit.key, unit),
    hash: shortHash([base.hash, ...signatures].join()),
    covers: [...(base.fences.length > 0 ? [base.hash] : []), ...signatures],
    instance: { key: unit.key, signatures, hasImports: instance.hasImports },
  };
}
